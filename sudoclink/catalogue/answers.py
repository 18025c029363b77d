"""The answers to a profile's queries, as numbers. Each IRI and each value is held once."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import compress, count, pairwise, repeat
from typing import NamedTuple

import numpy as np

from sudoclink.arrays import (
    NO_INTS,
    NOBODY,
    Flags,
    Ints,
    Numbering,
    bounds_of,
    distinct,
    factorise,
    pack,
    unpack,
)
from sudoclink.catalogue.columns import identity
from sudoclink.columns import Column
from sudoclink.store.statements import StatementColumns

Cell = tuple[str, ...]
"""The values of one attribute of one resource, sorted and distinct."""
LONGEST_VALUE = 10_000
"""A longer value is read up to here. No field of a MARC record can be as long."""
_WITH_ROLES = ("links", "unlinked")


class Answer(NamedTuple):
    resource: Ints
    role: Column[str]
    value: Column[str]
    """For a link, the codes are resources."""


class Answers:
    """Resources are numbered as they are written. `key` joins the `http` and `https` forms."""

    def __init__(self) -> None:
        self._resources, self._roles = Numbering[str](), Numbering[str]()
        self._values: defaultdict[str, Numbering[str]] = defaultdict(Numbering)
        self._parts: defaultdict[str, list[tuple[Ints, Ints, Ints]]] = defaultdict(list)
        self.iris: list[str] = []
        self.key = NO_INTS
        """By resource: itself, or its `http` twin."""
        self.is_blank: Flags = np.zeros(0, np.bool_)

    def add(self, query: str, statements: StatementColumns) -> None:
        subjects, predicates, objects = statements
        if max(map(len, objects), default=0) > LONGEST_VALUE:
            objects = [value[:LONGEST_VALUE] for value in objects]
        values = self._resources if query == "links" else self._values[query]
        roles = self._roles.of(predicates) if query in _WITH_ROLES else NO_INTS
        self._parts[query].append((self._resources.of(subjects), roles, values.of(objects)))

    def rows(self, query: str) -> int:
        return sum(len(part[0]) for part in self._parts[query])

    def close(self, wanted: Sequence[str] = ()) -> Ints:
        """Ends the adding, and gives the keys of the wanted IRIs."""
        numbers = self._resources.of(map(identity, wanted))
        self.iris = iris = list(self._resources)
        self.key = np.arange(len(iris))
        self.is_blank = np.zeros(len(iris), np.bool_)
        for row in compress(count(), map(str.startswith, iris, repeat(("https:", "_:")))):
            self.key[row] = self._resources.get(identity(iris[row]), row)
            self.is_blank[row] = iris[row][0] == "_"
        self._resources.clear()
        return self.key[numbers]

    def answer(self, query: str) -> Answer:
        parts = zip((NO_INTS, NO_INTS, NO_INTS), *self._parts[query], strict=True)
        resource, role, value = map(np.concatenate, parts)
        values = self.iris if query == "links" else list(self._values[query])
        return Answer(resource, Column(role, list(self._roles)), Column(value, values))

    def subjects(self, query: str) -> Ints:
        return np.concatenate([NO_INTS, *(part[0] for part in self._parts[query])])

    def usual_forms(self, resources: Ints) -> Ints:
        """By key: the form that these resources use, `http` when both are, or `NOBODY`."""
        forms = np.full(len(self.key), NOBODY)
        forms[self.key[resources]] = resources
        plain = resources[self.key[resources] == resources]
        forms[plain] = plain
        return forms

    def has(self, query: str) -> Flags:
        """By key: whether the query says anything of it."""
        return np.bincount(self.key[self.subjects(query)], minlength=len(self.key)) > 0

    def cells(self, query: str, rows: Ints, size: int) -> Column[Cell]:
        """The values of an attribute. `rows` has the row of each key, or `NOBODY`."""
        resource, _, value = self.answer(query)
        row = rows[self.key[resource]]
        return gathered(row[row != NOBODY], value.take(np.flatnonzero(row != NOBODY)), size)

    def forget(self, query: str) -> None:
        self._parts.pop(query, None)
        self._values.pop(query, None)


def gathered(row: Ints, value: Column[str], size: int) -> Column[Cell]:
    """The values of each of `size` rows."""
    row, code = unpack(distinct(pack(row, value.codes)))
    sizes = np.bincount(row, minlength=size)
    alone, several = sizes[row] == 1, np.flatnonzero(sizes > 1)
    singles, place = factorise(code[alone])
    bounds, texts = bounds_of(sizes[several]).tolist(), list(Column(code[~alone], value.values))
    longer = Column.of(tuple(sorted(texts[a:b])) for a, b in pairwise(bounds))
    codes = np.zeros(size, np.int64)
    codes[row[alone]], codes[several] = 1 + place, 1 + len(singles) + longer.codes
    return Column(codes, [(), *zip(Column(singles, value.values)), *longer.values])
