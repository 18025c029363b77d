"""Each person's works as we now believe them to be, and the groups of works put to them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from sudoclink.arrays import NOBODY, Flags, Floats, Ints, batches, totals, whole_totals
from sudoclink.scoring.pooling import Pooling, only, row_numbers
from sudoclink.scoring.works import Works

LEAST_WEIGHT = 1e-4
_MOST_PEOPLE_PER_TRAIT = 40
_NEIGHBOURS_AT_ONCE = 1 << 20


@dataclass(frozen=True)
class Profiles:
    """A work counts for one person, as much as we believe it to be theirs."""

    works: Works
    person: Ints
    """By work; `NOBODY` when it counts for nobody."""
    belief: Floats
    is_counted: Flags | bool = True

    @cached_property
    def weight(self) -> Floats:
        return np.maximum(self.belief, LEAST_WEIGHT) * self.is_counted

    @cached_property
    def slot(self) -> Ints:
        """`person`, counted from 0 for nobody."""
        return self.person + 1

    @cached_property
    def by_entry(self) -> Floats:
        return np.repeat(self.weight, np.diff(self.works.traits.shared.indptr))

    @cached_property
    def cells(self) -> Pooling:
        """Each trait of each person."""
        return Pooling(self.works.traits.shared, self.person, self.works.authorities)

    @cached_property
    def counts(self) -> Floats:
        return self.cells.sum(self.by_entry)

    @cached_property
    def mass(self) -> Floats:
        """Aligned with `counts`: each trait's share in the works' unit vectors."""
        return self.cells.sum(self.works.traits.squares * self.by_entry)

    @cached_property
    def in_block(self) -> Floats:
        """By trait: how many works have it, among those that count for somebody."""
        return np.asarray(self.works.traits.shared.T @ (self.person >= 0).astype(np.float64))


class Groups:
    """Disjoint groups of works. All the works of one group count for the same person."""

    def __init__(self, profiles: Profiles, group: Ints, size: int) -> None:
        self.profiles, self.group, self.size = profiles, group, size
        self.slot = group + 1
        traits = profiles.works.traits
        self.cells = cells = Pooling(traits.shared, group, size)
        self.counts, self.weighted = cells.sum(traits.shared.data), cells.sum(profiles.by_entry)
        self.mass = cells.sum(traits.squares)
        self.weighted_mass = cells.sum(traits.squares * profiles.by_entry)
        self.members = np.flatnonzero(group >= 0)
        """The works that are in a group."""
        self.home = np.full(size, NOBODY)
        self.home[group[self.members]] = profiles.person[self.members]

    def neighbours(self, asking: Ints) -> Iterator[tuple[Ints, Ints, Floats]]:
        """The people who share an uncommon trait with some groups, with a rough score.

        A group may have hundreds, so they come for a few groups at a time.
        """
        if not len(asking):
            return
        profiles, traits = self.profiles, self.profiles.works.traits
        people = np.bincount(profiles.cells.column, minlength=len(traits.kind))
        people[people > _MOST_PEOPLE_PER_TRAIT] = 0
        worth = 1 / np.sqrt(profiles.in_block + traits.elsewhere + 1)
        held = self.cells.matrix(self.counts * worth[self.cells.column])
        known = profiles.cells.matrix(np.sqrt(profiles.counts))
        known = only(known, people[profiles.cells.column] > 0).T.tocsr()
        # A group shares its lone traits with the person whom it counts for, and with nobody else.
        counted = self.members[profiles.person[self.members] >= 0]
        lone = (traits.lone_rarity * np.sqrt(profiles.weight))[counted]
        entries = totals(self.group[counted], lone, self.size), np.maximum(self.home, 0)
        own = csr_array((*entries, np.arange(self.size + 1)), (self.size, known.shape[1]))
        costs = whole_totals(self.cells.label, people[self.cells.column], self.size)[asking]
        for part in batches(costs, _NEIGHBOURS_AT_ONCE):
            some = asking[part]
            # Two transpositions put each row in order, in linear time.
            scores = (held[some] @ known).tocsc().tocsr() + own[some]
            yield some[row_numbers(scores)], scores.indices.astype(np.int64), scores.data
