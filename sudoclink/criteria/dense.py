"""A criterion whose query derives each entity's values, for a comparator to judge."""

from collections.abc import Iterator, Sequence

import numpy as np

from sudoclink.criteria.arrays import EdgeArrays, Indices, Levels, Pairs, cross, encode, run_starts
from sudoclink.criteria.attributes import Attributes, Values
from sudoclink.criteria.comparators import COMPARATORS
from sudoclink.criteria.model import Criterion
from sudoclink.criteria.queries import construct_values
from sudoclink.partition import ALWAYS, NEVER


class DenseJudge:
    """Gives levels to pairs of entities, comparing each distinct list of values once."""

    def __init__(self, criterion: Criterion, comparator: str, attributes: Attributes) -> None:
        self.criterion = criterion
        column: Sequence[Values] = (
            attributes.column(criterion.projected)
            if criterion.projected
            else construct_values(criterion, attributes)
        )
        self.codes, distinct = encode(column)
        self._comparator = COMPARATORS[comparator](criterion, distinct)
        self._present = self._comparator.present[self.codes]
        self._all_present = bool(self._present.all())

    def pairs(self, first: Indices, second: Indices) -> Levels:
        if self._all_present:
            return self._comparator.pairs(self.codes[first], self.codes[second])
        levels = np.zeros(len(first), np.int8)
        both = self._present[first] & self._present[second]
        levels[both] = self._comparator.pairs(self.codes[first[both]], self.codes[second[both]])
        return levels

    def grid(self, rows: Indices, columns: Indices) -> Levels:
        row_codes, row = np.unique(self.codes[rows], return_inverse=True)
        column_codes, column = np.unique(self.codes[columns], return_inverse=True)
        table = np.zeros((len(row_codes), len(column_codes)), np.int8)
        down, across = self._comparator.present[row_codes], self._comparator.present[column_codes]
        if down.any() and across.any():
            judged = self._comparator.grid(row_codes[down], column_codes[across])
            table[np.ix_(down, across)] = judged
        return table.take(row, axis=0).take(column, axis=1)

    def hard_edges(self, members: Indices, groups: Indices, names: Indices) -> Iterator[EdgeArrays]:
        """The `never` edges in each group, and enough `always` edges to connect what they all do.

        Entities with equal values and equal `names` are alike to every other entity, so one of
        them stands for the rest.
        """
        kept = np.flatnonzero(self._present[members])
        if not len(kept):
            return
        slots = groups[kept] * len(self.codes) + self.codes[members[kept]]
        order = np.lexsort((names[members[kept]], slots))
        members, slots = members[kept[order]], slots[order]
        starts = run_starts(slots)
        sizes = np.diff(starts, append=len(slots))
        slot_groups, slot_codes = np.divmod(slots[starts], len(self.codes))
        with_itself = np.zeros(len(starts), np.int8)
        with_itself[sizes > 1] = self._comparator.pairs(*[slot_codes[sizes > 1]] * 2)

        for level in filter(self.criterion.gives, (ALWAYS, NEVER)):
            leads = np.ones(len(members), bool)
            if level == ALWAYS:
                leads[1:] = (np.diff(slots) != 0) | (np.diff(names[members]) != 0)
                leads |= np.repeat(with_itself != ALWAYS, sizes)
                leader = members[leads][np.cumsum(leads) - 1]
                yield _edges(leader[~leads], members[~leads], level)
            leaders = members[leads]
            bounds = np.append(run_starts(slots[leads]), len(leaders))
            alike = np.flatnonzero(with_itself == level)
            for one, other in ((alike, alike), *self._at(level, slot_groups, slot_codes)):
                _, first, second = cross(bounds, one, other)
                yield _edges(leaders[first], leaders[second], level)

    def _at(self, level: int, groups: Indices, codes: Indices) -> Iterator[Pairs]:
        for one, other in self._comparator.candidates(groups, codes, level):
            found = self._comparator.pairs(codes[one], codes[other]) == level
            yield one[found], other[found]


def _edges(first: Indices, second: Indices, level: int) -> EdgeArrays:
    return first, second, np.full(len(first), level, np.int8)
