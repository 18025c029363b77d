"""The name and title comparisons as SPARQL functions in rdflib.

rdflib imports this module along with its SPARQL engine, in every program of the environment.
So it loads nothing more until one of the functions is called.
"""

from collections.abc import Callable
from typing import Any

from rdflib import Literal, URIRef
from rdflib.plugins.sparql.operators import register_custom_function
from rdflib.plugins.sparql.sparql import SPARQLError

from sudoclink.namespaces import SL


def decline(context: object, part: object) -> None:
    """The entry point. It leaves every part of a query to rdflib: being imported is its job."""
    raise NotImplementedError


def _as_sparql(name: str, arity: int) -> Callable[..., Literal]:
    def call(*terms: Any) -> Literal:
        from sudoclink.catalogue import comparisons

        # A SPARQL error leaves a variable unbound, or makes a filter false.
        if len(terms) != arity or not all(isinstance(term, Literal) for term in terms):
            raise SPARQLError(f"<{SL}{name}> takes {arity} literal(s).")

    return call
