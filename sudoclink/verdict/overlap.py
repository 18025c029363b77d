"""How much a group of works has in common with the rest of a person's works.

The group is always left out of the person's profile, so that it cannot vouch for itself.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from sudoclink.arrays import Floats, Ints, batches, greatest, spans, totals, whole_totals
from sudoclink.verdict.pooling import Pooling, only, row_numbers, summed_rows
from sudoclink.verdict.table import Table
from sudoclink.verdict.traits import KINDS

Measures = dict[str, Floats]

# No trait counts as rarer than this, so that a large catalogue does not inflate every match.
_RAREST = 2e-4
_LEAST_WEIGHT = 1e-4
_MOST_PEOPLE_PER_TRAIT = 40
_NEIGHBOURS_AT_ONCE = 1 << 20
_YOUNGEST = 16
_REPRINT_ERA = 1920

CHRONOLOGY = ("life-dates.outside", "date.years-earlier")
"""Measures that count in full at every stage, however well the traits agree."""


@dataclass(frozen=True)
class Profiles:
    """Each person's works as we now believe them to be, weighted by that belief."""

    table: Table
    person: Ints
    """By work; negative when it counts for nobody."""
    belief: Floats

    @cached_property
    def weight(self) -> Floats:
        return np.maximum(self.belief, _LEAST_WEIGHT)

    @cached_property
    def by_entry(self) -> Floats:
        return np.repeat(self.weight, np.diff(self.table.traits.indptr))

    @cached_property
    def cells(self) -> Pooling:
        """Each trait of each person."""
        return Pooling(self.table.traits, self.person, len(self.table.authorities))

    @cached_property
    def counts(self) -> Floats:
        return self.cells.sum(self.by_entry)

    @cached_property
    def mass(self) -> Floats:
        """Aligned with `counts`: each trait's share in the works' unit vectors."""
        return self.cells.sum(self.table.squares * self.by_entry)

    @cached_property
    def in_block(self) -> Floats:
        """By trait: how many works have it, among those that count for somebody."""
        return np.asarray(self.table.traits.T @ (self.person >= 0).astype(np.float64))

    @cached_property
    def tallies(self) -> Floats:
        table = self.table
        return summed_rows(self.person, table.tallies, len(table.authorities), self.weight)

    @cached_property
    def distinct(self) -> Floats:
        """People by kinds: how many different traits they have, lone ones aside."""
        slot = self.cells.label * len(KINDS) + self.table.trait_kind[self.cells.column]
        size = len(self.table.authorities) * len(KINDS)
        return totals(slot, np.minimum(self.counts, 1), size).reshape(-1, len(KINDS))


class Sides(NamedTuple):
    """Sums over the works on one side of each pair. The first three have a column for each kind."""

    works_with: Floats
    traits: Floats
    lone: Floats
    moments: Floats
    size: Floats

    @classmethod
    def of(cls, sums: Floats) -> "Sides":
        kinds = len(KINDS)
        with_kind, traits, lone = (sums[:, at * kinds : (at + 1) * kinds] for at in range(3))
        return cls(with_kind, traits, lone, sums[:, 3 * kinds : -1], sums[:, -1].copy())


class Groups:
    """Disjoint groups of works. All the works of one group count for the same person."""

    def __init__(self, profiles: Profiles, group: Ints, size: int) -> None:
        self.profiles, self.group, self.size = profiles, group, size
        table = profiles.table
        self.cells = cells = Pooling(table.traits, group, size)
        self.counts, self.weighted = cells.sum(table.traits.data), cells.sum(profiles.by_entry)
        self.mass = cells.sum(table.squares)
        self.weighted_mass = cells.sum(table.squares * profiles.by_entry)
        self.home = np.full(size, -1)
        self.home[group[group >= 0]] = profiles.person[group >= 0]

    def neighbours(self) -> Iterator[tuple[Ints, Ints, Floats]]:
        """The people who share an uncommon trait with each group, with a rough score.

        A group may have hundreds, so they come for a few groups at a time.
        """
        profiles, table = self.profiles, self.profiles.table
        people = np.bincount(profiles.cells.column, minlength=len(table.trait_kind))
        people[people > _MOST_PEOPLE_PER_TRAIT] = 0
        worth = 1 / np.sqrt(profiles.in_block + table.trait_elsewhere + 1)
        asking = self.cells.matrix(self.counts * worth[self.cells.column])
        known = profiles.cells.matrix(np.sqrt(profiles.counts))
        known = only(known, people[profiles.cells.column] > 0).T.tocsr()
        # A group shares its lone traits with the person whom it counts for, and with nobody else.
        held = np.flatnonzero((self.group >= 0) & (profiles.person >= 0))
        lone = (table.lone.rarity * np.sqrt(profiles.weight))[held]
        entries = totals(self.group[held], lone, self.size), np.maximum(self.home, 0)
        own = csr_array((*entries, np.arange(self.size + 1)), (self.size, known.shape[1]))
        costs = whole_totals(self.cells.label, people[self.cells.column], self.size)
        for some in batches(costs, _NEIGHBOURS_AT_ONCE):
            # Two transpositions put each row in order, in linear time.
            scores = (asking[some] @ known).tocsc().tocsr() + own[some]
            yield row_numbers(scores) + some.start, scores.indices.astype(np.int64), scores.data

    def sides(self, group: Ints, person: Ints) -> tuple[Sides, Sides]:
        """The group, and the rest of the person."""
        profiles, tallies = self.profiles, self.profiles.table.tallies
        inside = np.where(self.home[group] == person, group, self.size)
        rest = profiles.tallies.take(person, axis=0)
        rest -= summed_rows(self.group, tallies, self.size + 1, profiles.weight).take(
            inside, axis=0
        )
        rest *= rest > 1e-9
        own = summed_rows(self.group, tallies, self.size).take(group, axis=0)
        return Sides.of(own), Sides.of(rest)


class Overlap:
    """Pairs of a group and a person, trait by trait."""

    def __init__(self, groups: Groups, group: Ints, person: Ints) -> None:
        self.groups, self.group, self.person = groups, group, person
        profiles, cells = groups.profiles, groups.cells
        table, home = profiles.table, groups.home[group]
        self._own_side, self._rest_side = groups.sides(group, person)
        self.size, self.rest_size = self._own_side.size, self._rest_side.size

        pair, entry = spans(cells.starts[group], np.diff(cells.starts)[group])
        wanted = (person * len(table.trait_kind))[pair] + cells.column[entry]
        cell = np.searchsorted(profiles.cells.keys, wanted)
        found = np.flatnonzero(np.append(profiles.cells.keys, -1)[cell] == wanted)
        pair, entry, cell = pair[found], entry[found], cell[found]
        at_home, whole = (home == person)[pair], profiles.counts[cell]
        rest = whole - at_home * groups.weighted[entry]
        self._slots = len(group) * len(KINDS)
        slot = pair * len(KINDS) + table.trait_kind[cells.column[entry]]
        self._only_in_group = self._total(slot, np.minimum(whole, 1) - np.minimum(rest, 1))

        shared = np.flatnonzero(rest > _LEAST_WEIGHT / 2)
        self.pair, self._slot, entry = pair[shared], slot[shared], entry[shared]
        rest_mass = profiles.mass[cell[shared]] - at_home[shared] * groups.weighted_mass[entry]
        product = np.sqrt(np.maximum(rest_mass, 0) * groups.mass[entry])
        lengths = np.sqrt(self.size * np.maximum(self.rest_size, 1))
        self.cosine = totals(self.pair, product, len(group)) / np.maximum(lengths, 1e-9)
        self.trait, self._own, self._rest = cells.column[entry], groups.counts[entry], rest[shared]
        mine, theirs = (
            side.works_with.ravel()[self._slot] for side in (self._own_side, self._rest_side)
        )
        self._in_others = profiles.in_block[self.trait] - self._own * (home >= 0)[self.pair]
        strangers = np.maximum(self._in_others - self._rest, 0) + table.trait_elsewhere[self.trait]
        documents = table.kind_documents[table.trait_kind][self.trait]
        population = np.maximum(documents - mine - theirs, strangers)
        by_chance = (strangers + 0.2) / (population + 20) + _RAREST
        lift = np.log1p(self._rest / (theirs + 1) / by_chance) - np.log(2)
        self.gain = np.maximum(lift, 0) * np.minimum(self._rest, 1) * np.sqrt(self._own / mine)
        """What each shared trait is worth: its frequency with the person, against elsewhere."""

    def _total(self, slot: Ints, values: Floats) -> Floats:
        return totals(slot, values, self._slots).reshape(-1, len(KINDS))

    def measures(self) -> Measures:
        return {"likeness.cosine": self.cosine} | self._trait_measures() | self._date_measures()

    def _trait_measures(self) -> Measures:
        profiles = self.groups.profiles
        own_traits, others = np.maximum(self._own_side.traits, 1e-9), self._rest_side
        distinct = profiles.distinct.take(self.person, axis=0) - self._only_in_group + others.lone
        # A person whose works seldom repeat a trait is not expected to repeat one now.
        habit = np.log((others.traits + 1) / (distinct + 1))
        known = self._total(self._slot, self._own * np.minimum(self._rest, 1)) / own_traits
        columns = {
            "shared": self._total(self._slot, self.gain),
            "rarest": greatest(self._slot, self.gain, self._slots).reshape(-1, len(KINDS)),
            "exclusive": self._total(self._slot, self._own * self._rest / (self._in_others + 0.5))
            / own_traits,
            "unlike": np.maximum(habit, 0) * (1 - known) ** 2 * (own_traits > 1e-6),
        }
        return {
            f"{kind.label}.{name}": values[:, column]
            for name, values in columns.items()
            for column, kind in enumerate(KINDS)
        }

    def _date_measures(self) -> Measures:
        table = self.groups.profiles.table
        own, rest = self._own_side.moments, self._rest_side.moments
        when = own[:, 1] / np.maximum(own[:, 0], 1e-9)
        usual = rest[:, 1] / np.maximum(rest[:, 0], 1e-9)
        scatter = np.maximum(rest[:, 2] - rest[:, 0] * usual**2, 0)
        spread = np.sqrt((scatter + 60) / (rest[:, 0] + 1))
        trust = (own[:, 0] > 0) * np.minimum(rest[:, 0], 1)
        birth, death = table.birth[self.person] - 2000, table.death[self.person] - 2000
        in_person = own[:, 3] > 0
        reprint = ~in_person & ((when > death) | (usual + 2000 < _REPRINT_ERA))
        later = np.maximum(when - usual, 0) * ~reprint
        earlier = np.maximum(usual - when, 0) * ~(usual > death)
        too_young = np.nan_to_num(np.clip(birth + _YOUNGEST - when, 0, 50))
        too_late = np.nan_to_num(np.clip(when - death - 3, 0, 50)) * in_person
        return {
            "date.close": trust * np.exp(-(((when - usual) / spread) ** 2) / 4) * 8 / spread,
            "date.earlier": trust * earlier / spread,
            "date.later": trust * later / spread,
            # One or two other works may well be late reprints.
            "date.years-earlier": trust * earlier * np.minimum(rest[:, 0] / 3, 1),
            "date.years-later": trust * later,
            "life-dates.outside": (own[:, 0] > 0) * (too_young + too_late),
        }
