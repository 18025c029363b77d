"""A CONSTRUCT query taken apart into a SELECT and a template that is filled here.

Rows can be counted, and so verified, where a server cuts a graph without a word. Oxigraph also
gives rows three times faster than triples.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import pyoxigraph as ox

from sudoclink.errors import InputError
from sudoclink.store.query import Query, Term, framed

_PLACEHOLDER = "urn:sudoclink:variable:"

Slot = Term | str
"""A constant, or the name of a variable."""


@dataclass(frozen=True)
class Construction:
    rows: Query
    template: tuple[tuple[Slot, ...], ...]

    @property
    def is_flat(self) -> bool:
        """Whether the template holds only variables, IRIs and literals."""
        slots = (slot for pattern in self.template for slot in pattern)
        return not any(isinstance(slot, ox.BlankNode | ox.Triple) for slot in slots)

    def fill(self, row: Mapping[str, Term]) -> Iterator[ox.Triple]:
        """As in SPARQL, a triple that is incomplete or ill-formed is left out."""
        fresh: dict[ox.BlankNode, ox.BlankNode] = {}
        for pattern in self.template:
            if (triple := _filled(pattern, row, fresh)) is not None:
                yield triple


def _filled(
    pattern: tuple[Slot, ...], row: Mapping[str, Term], fresh: dict[ox.BlankNode, ox.BlankNode]
) -> ox.Triple | None:
    terms: list[Any] = []
    for slot in pattern:
        if isinstance(slot, str):
            terms.append(row.get(slot))
        elif isinstance(slot, ox.BlankNode):
            terms.append(fresh.setdefault(slot, ox.BlankNode()))
        elif isinstance(slot, ox.Triple):
            terms.append(_filled(tuple(map(_slot, slot)), row, fresh))
        else:
            terms.append(slot)
    try:
        return ox.Triple(*terms)
    except TypeError:
        return None


@lru_cache(maxsize=512)
def construction(query: Query) -> Construction:
    query.require("CONSTRUCT")
    opening, closing = query.groups[0]
    written = query.tokens[opening + 1 : closing]
    in_body = {token.text for token in query.tokens[query.groups[-1][0] :]}
    variables = dict.fromkeys(
        token.text for token in written if token.kind == "variable" and token.text in in_body
    )
    rows = framed(
        "rows.rq",
        prologue=query.prologue,
        variables=" ".join(variables) or "*",
        dataset=query.dataset,
        body=query.text[query.tokens[query.groups[-1][0]].start :],
    )
    placeholders = {name: ox.NamedNode(_PLACEHOLDER + name) for name in query.variables}
    alone = Query(
        framed("template.rq", prologue=query.prologue, template=query.inside(query.groups[0]))
    )
    try:
        triples: Any = ox.Store().query(alone.with_terms(**placeholders).text)
    except SyntaxError:
        raise InputError(f"{query.name}: its CONSTRUCT template is not valid SPARQL.") from None
    template = tuple(tuple(map(_slot, triple)) for triple in triples)
    return Construction(Query(rows, query.name), template)


def _slot(term: Term) -> Slot:
    if isinstance(term, ox.NamedNode) and term.value.startswith(_PLACEHOLDER):
        return term.value.removeprefix(_PLACEHOLDER)
    return term
