"""The name and title comparisons as SPARQL functions in rdflib.

rdflib imports this module along with its SPARQL engine, in every program of the environment.
So it loads nothing more until one of the functions is called.
"""

from collections.abc import Callable
from typing import Any

from sudoclink.namespaces import SL

FUNCTIONS = {
    "nameKey": ("key_of_name", 1),
    "compatibleNames": ("compatible_names", 2),
    "titleKey": ("key_of_title", 1),
    "titleSimilarity": ("title_similarity", 2),
}
"""By SPARQL name: the function of `sudoclink.criteria.functions`, and its number of arguments."""


def decline(context: object, part: object) -> None:
    """The entry point. It leaves every part of a query to rdflib: being imported is its job."""
    raise NotImplementedError


def _as_sparql(name: str, python_name: str, arity: int) -> Callable[..., Any]:
    def call(*terms: object) -> object:
        from rdflib import Literal
        from rdflib.plugins.sparql.sparql import SPARQLError

        from sudoclink.criteria import functions

        # A SPARQL error leaves a variable unbound, or makes a filter false.
        if len(terms) != arity or not all(isinstance(term, Literal) for term in terms):
            raise SPARQLError(f"<{SL}{name}> takes {arity} literal(s).")
        answer = getattr(functions, python_name)(*map(str, terms))
        if answer is None:
            raise SPARQLError(f"<{SL}{name}> was given a text without any word.")
        return Literal(answer)

    return call


def _register() -> None:
    # Not at the top: this import asks for `decline`, which must exist by then.
    from rdflib import URIRef
    from rdflib.plugins.sparql.operators import register_custom_function

    for name, (python_name, arity) in FUNCTIONS.items():
        function = _as_sparql(name, python_name, arity)
        register_custom_function(URIRef(SL + name), function, override=True)


_register()
