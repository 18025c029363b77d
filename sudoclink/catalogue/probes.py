"""Questions about a profile's query that are answered without fetching all its results."""

from functools import cache

import pyoxigraph as ox

from sudoclink.catalogue.profiles import PROFILES
from sudoclink.store import Query


def probe(name: str, query: Query, **constants: ox.Literal) -> Query:
    """A query of `_probes/`, with `$where` standing for the pattern of a profile's query."""
    terms = {f"${key}": str(term) for key, term in constants.items()}
    terms |= {f"${key}": term.value for key, term in constants.items() if key == "limit"}
    terms["$where"] = query.inside(query.groups[-1]) + "\n"
    return Query(
        query.text[: query.tokens[query.first].start] + _fill(_probe(name), terms), query.name
    )


def with_constants(query: Query, **constants: ox.Literal) -> Query:
    """The query with a literal in place of each `$name`."""
    return Query(
        _fill(query, {f"${key}": str(term) for key, term in constants.items()}), query.name
    )


@cache
def _probe(name: str) -> Query:
    return Query.from_file(PROFILES / "_probes" / f"{name}.rq")


def _fill(query: Query, replacements: dict[str, str]) -> str:
    text = query.text
    for token in reversed(query.tokens):
        written = query.text[token.start : token.end]
        if token.kind == "variable" and written in replacements:
            text = text[: token.start] + replacements[written] + text[token.end :]
    return text
