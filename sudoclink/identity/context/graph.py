"""The fetched triples, as sorted arrays of term numbers."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from sudoclink.identity.arrays import Ints, Mask
from sudoclink.identity.context.values import is_literal, shown
from sudoclink.identity.datasets import local_name
from sudoclink.namespaces import RDF

TYPE = RDF + "type"
_LABELS = ("preflabel", "label", "title", "name")


class ContextGraph:
    """Terms are numbered in sorted order, so nothing depends on the order of the input."""

    def __init__(self, terms: list[str], triples: Ints) -> None:
        order = sorted(range(len(terms)), key=terms.__getitem__)
        renumbered = np.empty(len(terms), dtype=np.int64)
        renumbered[order] = np.arange(len(terms))
        self.terms = [terms[position] for position in order]
        rows = distinct_rows(renumbered[triples])
        self.predicates: Ints = rows[:, 1].copy()
        self.objects: Ints = rows[:, 2].copy()
        self.starts: Ints = np.searchsorted(rows[:, 0], np.arange(len(terms) + 1))

    @cached_property
    def degrees(self) -> Ints:
        return np.diff(self.starts)

    @cached_property
    def literals(self) -> Mask:
        return np.fromiter(map(is_literal, self.terms), dtype=bool, count=len(self.terms))

    def number(self, term: str) -> int:
        """The number of a term, or -1."""
        position = bisect_left(self.terms, term)
        return position if self.terms[position : position + 1] == [term] else -1

    def numbers(self, terms: Iterable[str]) -> Ints:
        return np.fromiter(map(self.number, terms), dtype=np.int64)

    def is_described(self, resource: str) -> bool:
        number = self.number(resource)
        return number >= 0 and bool(self.degrees[number])

    def about(self, resource: str) -> dict[str, list[str]]:
        """The values of each property of a resource."""
        found: dict[str, list[str]] = {}
        if (number := self.number(resource)) >= 0:
            span = slice(self.starts[number], self.starts[number + 1])
            for predicate, value in zip(
                self.predicates[span].tolist(), self.objects[span].tolist(), strict=True
            ):
                found.setdefault(self.terms[predicate], []).append(self.terms[value])
        return found

    def label(self, resource: str) -> str | None:
        """The value of the property whose name is most like a label's."""
        named = [
            (rank, len(name), predicate, shown(value)[:200])
            for predicate, values in self.about(resource).items()
            for name in [local_name(predicate).lower()]
            for rank, ending in enumerate(_LABELS)
            if ending in name
            for value in values
            if is_literal(value) and shown(value).strip()
        ]
        return min(named)[3] if named else None


def distinct_rows(triples: Ints) -> Ints:
    rows = triples[np.lexsort((triples[:, 2], triples[:, 1], triples[:, 0]))]
    return rows[np.diff(rows, axis=0, prepend=-1).any(axis=1)]
