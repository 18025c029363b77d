"""How much a group of works has in common with the rest of a person's works.

The group is always left out of the person's profile, so that it cannot vouch for itself.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from sudoclink.arrays import NOBODY, Flags, Floats, Ints, greatest, places, spans, totals
from sudoclink.scoring.profiles import LEAST_WEIGHT, Groups, Profiles

# No trait counts as rarer than this, so that a large catalogue does not inflate every match.
_RAREST = 2e-4
_Kept = TypeVar("_Kept")


class Sides(NamedTuple):
    """By pair: a sum over the group, and one over the rest of the person's works."""

    own: Floats
    rest: Floats


class KindOverlap(NamedTuple):
    """By pair, for one kind of trait."""

    shared: Floats
    """What all the shared traits are worth."""
    rarest: Floats
    exclusive: Floats
    """How far the traits belong to this person, and to no namesake."""
    unlike: Floats
    """How surprising the unshared traits are, for a person of such habits."""
    novel: Floats
    """How little is shared, where both sides have such traits, whatever the habits."""


class Keeping:
    """Holds what signals work out once and share."""

    @cached_property
    def _kept(self) -> dict[object, Any]:
        return {}

    def kept(self, name: object, work_out: Callable[[], _Kept]) -> _Kept:
        if name not in self._kept:
            self._kept[name] = work_out()
        found: _Kept = self._kept[name]
        return found


class Overlap(Keeping):
    """Pairs of a group and a person, in order. Signals measure these."""

    def __init__(self, groups: Groups, group: Ints, person: Ints) -> None:
        self.groups, self.group, self.person = groups, group, person
        self.profiles, self.works = groups.profiles, groups.profiles.works
        self.at_home: Flags = groups.home[group] == person
        self._group_slot, self._person_slot = group + 1, person + 1
        self._home_slot = np.where(self.at_home, group + 1, groups.size + 1)
        self.size, self.rest_size = self._sums(np.ones(self.works.count))
        self.keys = self.works.key(group, person)
        self._match()

    def __len__(self) -> int:
        return len(self.group)

    def sums(self, values: Floats | Flags) -> Sides:
        """From a value for each work. The person's works count as much as they are believed."""
        if not values.any():
            return Sides(*np.zeros((2, len(self))))
        if (values == 1).all():
            return Sides(self.size.copy(), self.rest_size.copy())
        return self._sums(values)

    def _sums(self, values: Floats | Flags) -> Sides:
        own = totals(self.groups.slot, values, self.groups.size + 1)
        return Sides(own.take(self._group_slot), self._rest_sums(values))

    def _rest_sums(self, values: Floats | Flags) -> Floats:
        groups, profiles = self.groups, self.profiles
        weighed = values * profiles.weight
        rest = totals(profiles.slot, weighed, self.works.authorities + 1).take(self._person_slot)
        rest -= totals(groups.slot, weighed, groups.size + 2).take(self._home_slot)
        return np.where(np.abs(rest) < 1e-9, 0.0, rest)

    def _match(self) -> None:
        groups, profiles, traits = self.groups, self.profiles, self.works.traits
        cells = groups.cells
        pair, entry = spans(cells.starts[self.group], np.diff(cells.starts)[self.group])
        trait = cells.column.take(entry)
        cell = places(profiles.cells.keys, (self.person * len(traits.kind)).take(pair) + trait)
        found = np.flatnonzero(cell >= 0)
        pair, entry, trait, cell = (column.take(found) for column in (pair, entry, trait, cell))
        at_home, whole = (self.at_home * 1.0).take(pair), profiles.counts.take(cell)
        rest = whole - at_home * groups.weighted.take(entry)
        slot = (traits.kind * len(self)).take(trait) + pair
        self._only_in_group = self._by_kind(slot, np.minimum(whole, 1) - np.minimum(rest, 1))
        rest_mass = profiles.mass.take(cell) - at_home * groups.weighted_mass.take(entry)
        shared = np.flatnonzero(rest > LEAST_WEIGHT / 2)
        self.pair, self._slot, self.trait, entry = (
            column.take(shared) for column in (pair, slot, trait, entry)
        )
        self._own, self._rest = groups.counts.take(entry), rest.take(shared)
        self._product = np.sqrt(np.maximum(rest_mass.take(shared), 0) * groups.mass.take(entry))

    def _by_kind(self, slot: Ints, values: Floats) -> Floats:
        kinds = len(self.works.traits.sizes)
        return totals(slot, values, kinds * len(self)).reshape(kinds, len(self))

    def sums_by_row(self, values: Floats | Flags) -> Sides:
        """`sums`, for each row of values by work."""
        own, rest = np.zeros((2, len(values), len(self)))
        for kind in np.flatnonzero(values.any(axis=1)):
            own[kind], rest[kind] = self.sums(values[kind])
        return Sides(own, rest)

    @cached_property
    def cosine(self) -> Floats:
        lengths = np.sqrt(self.size * np.maximum(self.rest_size, 1))
        cosine: Floats = totals(self.pair, self._product, len(self)) / np.maximum(lengths, 1e-9)
        return cosine

    def cosine_among(self, is_counted: Flags, is_asked: Flags) -> Floats:
        """For some pairs, the cosine with only some of the person's works; 0 for the others."""
        asked, cosine, groups = np.flatnonzero(is_asked), np.zeros(len(self)), self.groups
        if len(asked):
            person = np.where(
                np.isin(self.profiles.person, self.person[asked]), self.profiles.person, NOBODY
            )
            group = np.where(np.isin(groups.group, self.group[asked]), groups.group, NOBODY)
            narrowed = Groups(
                Profiles(self.works, person, self.profiles.belief, is_counted), group, groups.size
            )
            cosine[asked] = Overlap(narrowed, self.group[asked], self.person[asked]).cosine
        return cosine

    def ends(self, values: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest value among the person's other works; infinite for none."""
        return -self._greatest(-values), self._greatest(values)

    def _greatest(self, values: Floats) -> Floats:
        profiles, people = self.profiles, self.works.authorities
        held = np.flatnonzero((profiles.person >= 0) & (profiles.belief > 0.5) & ~np.isnan(values))
        person, group, values = profiles.person[held], self.groups.group[held], values[held]
        best = greatest(person, values, people, -np.inf)
        leader = np.full(people, NOBODY)
        leader[person[values == best[person]]] = group[values == best[person]]
        others = group != leader[person]
        second = greatest(person[others], values[others], people, -np.inf)
        return np.where(leader[self.person] == self.group, second[self.person], best[self.person])

    @cached_property
    def _in_others(self) -> Floats:
        is_counted = (self.groups.home[self.group] >= 0)[self.pair]
        return self.profiles.in_block[self.trait] - self._own * is_counted

    @cached_property
    def gain(self) -> Floats:
        """What each shared trait is worth: its frequency with the person, against elsewhere."""
        traits = self.works.traits
        mine, theirs = (side.take(self._slot) for side in self.sums_by_row(traits.sizes > 0))
        strangers = np.maximum(self._in_others - self._rest, 0) + traits.elsewhere[self.trait]
        documents = traits.kinds.documents[traits.kind][self.trait]
        population = np.maximum(documents - mine - theirs, strangers)
        by_chance = (strangers + 0.2) / (population + 20) + _RAREST
        lift = np.log1p(self._rest / (theirs + 1) / by_chance) - np.log(2)
        gain: Floats = np.maximum(lift, 0) * np.minimum(self._rest, 1) * np.sqrt(self._own / mine)
        return gain

    @cached_property
    def kinds(self) -> list[KindOverlap]:
        profiles, traits, slot = self.profiles, self.works.traits, self._slot
        count, people = len(traits.sizes), self.works.authorities
        cells = traits.kind.take(profiles.cells.column) * people + profiles.cells.label
        varied = totals(cells, np.minimum(profiles.counts, 1), count * people).reshape(count, -1)
        shared = self._by_kind(slot, self.gain)
        rarest = greatest(slot, self.gain, count * len(self)).reshape(count, len(self))
        exclusive = self._by_kind(slot, self._own * self._rest / (self._in_others + 0.5))
        known = self._by_kind(slot, self._own * np.minimum(self._rest, 1))
        found = [KindOverlap(*np.zeros((5, len(self))))] * count
        for kind in np.flatnonzero(traits.sizes.any(axis=1)).tolist():
            own_traits, rest_traits = self.sums(traits.sizes[kind])
            own_traits = np.maximum(own_traits, 1e-9)
            distinct = varied[kind].take(self.person) - self._only_in_group[kind]
            if traits.lone_sizes[kind].any():
                distinct += self._rest_sums(traits.lone_sizes[kind])
            # A person whose works seldom repeat a trait is not expected to repeat one now.
            habit = np.maximum(np.log((rest_traits + 1) / (distinct + 1)), 0)
            unknown = np.square(1 - known[kind] / own_traits) * (own_traits > 1e-6)
            found[kind] = KindOverlap(
                shared[kind],
                rarest[kind],
                exclusive[kind] / own_traits,
                habit * unknown,
                np.minimum(rest_traits, 1) * np.square(unknown),
            )
        return found
