"""How much a group of works has in common with the rest of a person's works.

The group is always left out of the person's profile, so that it cannot vouch for itself.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csr_array

from sudoclink.verdict.arrays import Floats, Ints, greatest, look_up, spans, total
from sudoclink.verdict.clustering import pooled, row_numbers
from sudoclink.verdict.table import Table
from sudoclink.verdict.traits import KINDS

Measures = dict[str, Floats]

# No trait counts as rarer than this, so that a large catalogue does not inflate every match.
_RAREST = 2e-4
_LEAST_WEIGHT = 1e-4
_MOST_PEOPLE_PER_TRAIT = 40
_YOUNGEST = 16
_REPRINT_ERA = 1920


@dataclass(frozen=True)
class Profiles:
    """Each person's works as we now believe them to be, weighted by that belief."""

    table: Table
    person: Ints
    """By work; negative when it counts for nobody."""
    belief: Floats

    @cached_property
    def weight(self) -> Floats:
        # Sparse products drop zeros, and the weighted and plain counts must stay aligned.
        return np.maximum(self.belief, _LEAST_WEIGHT)

    @cached_property
    def counts(self) -> csr_array:
        return pooled(self.table.traits, self.person, len(self.table.authorities), self.weight)

    @cached_property
    def mass(self) -> Floats:
        """Aligned with `counts`: each trait's share in the works' unit vectors."""
        squares, size = self.table.vectors.power(2), len(self.table.authorities)
        return pooled(squares, self.person, size, self.weight).data

    @cached_property
    def keys(self) -> Ints:
        return row_numbers(self.counts) * self.counts.shape[1] + self.counts.indices

    @cached_property
    def in_block(self) -> Floats:
        """By trait: how many works have it, among those that count for somebody."""
        return np.asarray(self.table.traits.T @ (self.person >= 0).astype(np.float64))

    @cached_property
    def kinds(self) -> Floats:
        """Works by kinds: how many traits of that kind the work has."""
        return self.by_kind(self.table.traits, self.table.traits.data)

    def by_kind(self, matrix: csr_array, values: Floats) -> Floats:
        slot = row_numbers(matrix) * len(KINDS) + self.table.trait_kind[matrix.indices]
        return total(slot, values, matrix.shape[0] * len(KINDS)).reshape(-1, len(KINDS))


def _sums(labels: Ints, values: Floats, size: int) -> Floats:
    kept = np.flatnonzero(labels >= 0)
    summing = csr_array((np.ones(len(kept)), (labels[kept], kept)), shape=(size, len(labels)))
    return np.asarray(summing @ values)


class Groups:
    """Disjoint groups of works. All the works of one group count for the same person."""

    def __init__(self, profiles: Profiles, group: Ints, size: int) -> None:
        self.profiles, self.group, self.size = profiles, group, size
        self.counts = pooled(profiles.table.traits, group, size)
        self.weighted = pooled(profiles.table.traits, group, size, profiles.weight).data
        squares = profiles.table.vectors.power(2)
        self.mass = pooled(squares, group, size).data
        self.weighted_mass = pooled(squares, group, size, profiles.weight).data
        self.home = np.full(size, -1)
        self.home[group[group >= 0]] = profiles.person[group >= 0]

    def neighbours(self) -> tuple[Ints, Ints, Floats]:
        """The people who share an uncommon trait with each group, with a rough score."""
        profiles, table = self.profiles, self.profiles.table
        people = np.bincount(profiles.counts.indices, minlength=profiles.counts.shape[1])
        worth = (people <= _MOST_PEOPLE_PER_TRAIT) / (profiles.in_block + table.trait_elsewhere + 1)
        asking = self.counts.copy()
        asking.data *= np.sqrt(worth[asking.indices])
        asking.eliminate_zeros()
        scores = coo_array(asking @ profiles.counts.sqrt().T)
        scores.sum_duplicates()
        return scores.row.astype(np.int64), scores.col.astype(np.int64), scores.data

    def sides(self, group: Ints, person: Ints, values: Floats) -> tuple[Floats, Floats]:
        """Columns of per-work values, summed over the group and over the rest of the person."""
        profiles = self.profiles
        weighted = values * profiles.weight[:, None]
        rest = _sums(profiles.person, weighted, len(profiles.table.authorities))[person]
        at_home = self.home[group] == person
        rest[at_home] -= _sums(self.group, weighted, self.size)[group[at_home]]
        return _sums(self.group, values, self.size)[group], np.where(rest > 1e-9, rest, 0.0)


class Overlap:
    """Pairs of a group and a person, trait by trait."""

    def __init__(self, groups: Groups, group: Ints, person: Ints) -> None:
        self.groups, self.group, self.person = groups, group, person
        profiles, counts = groups.profiles, groups.counts
        table = profiles.table
        present = np.column_stack([profiles.kinds > 0, np.ones(table.work_count)])
        own_works, rest_works = groups.sides(group, person, present)
        self.size, self.rest_size = own_works[:, -1], rest_works[:, -1]

        starts = counts.indptr.astype(np.int64)
        pair, entry = spans(starts[group], np.diff(starts)[group])
        trait = counts.indices[entry]
        whole = look_up(profiles.keys, profiles.counts.data, person[pair] * counts.shape[1] + trait)
        rest = whole - (groups.home[group] == person)[pair] * groups.weighted[entry]
        self._slots = len(group) * len(KINDS)
        slot = pair * len(KINDS) + table.trait_kind[trait]
        self._only_in_group = self._total(slot, np.minimum(whole, 1) - np.minimum(rest, 1))

        shared = rest > _LEAST_WEIGHT / 2
        keys = person[pair[shared]] * counts.shape[1] + trait[shared]
        rest_mass = look_up(profiles.keys, profiles.mass, keys)
        rest_mass -= (groups.home[group] == person)[pair[shared]] * groups.weighted_mass[entry[shared]]
        product = np.sqrt(np.maximum(rest_mass, 0) * groups.mass[entry[shared]])
        lengths = np.sqrt(self.size * np.maximum(self.rest_size, 1))
        self.cosine = total(pair[shared], product, len(group)) / np.maximum(lengths, 1e-9)
        self.pair, self.trait, self._slot = pair[shared], trait[shared], slot[shared]
        self._own, self._rest = counts.data[entry[shared]], rest[shared]
        kind = table.trait_kind[self.trait]
        mine, theirs = own_works[self.pair, kind], rest_works[self.pair, kind]
        self._in_others = (
            profiles.in_block[self.trait] - self._own * (groups.home[group] >= 0)[self.pair]
        )
        strangers = np.maximum(self._in_others - self._rest, 0) + table.trait_elsewhere[self.trait]
        population = np.maximum(table.kind_documents[kind] - mine - theirs, strangers)
        by_chance = (strangers + 0.2) / (population + 20) + _RAREST
        lift = np.log1p(self._rest / (theirs + 1) / by_chance) - np.log(2)
        self.gain = np.maximum(lift, 0) * np.minimum(self._rest, 1) * np.sqrt(self._own / mine)
        """What each shared trait is worth: its frequency with the person, against elsewhere."""

    def _total(self, slot: Ints, values: Floats) -> Floats:
        return total(slot, values, self._slots).reshape(-1, len(KINDS))

    def measures(self) -> Measures:
        return {"likeness.cosine": self.cosine} | self._trait_measures() | self._date_measures()

    def _trait_measures(self) -> Measures:
        profiles = self.groups.profiles
        own_traits, rest_traits = self.groups.sides(self.group, self.person, profiles.kinds)
        own_traits = np.maximum(own_traits, 1e-9)
        distinct = profiles.by_kind(profiles.counts, np.minimum(profiles.counts.data, 1))
        # A person whose works seldom repeat a trait is not expected to repeat one now.
        habit = np.log((rest_traits + 1) / (distinct[self.person] - self._only_in_group + 1))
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
        dated = ~np.isnan(table.year)
        year = np.where(dated, table.year - 2000, 0)
        moments = np.column_stack([dated, year, year**2, dated & table.in_person])
        own, rest = self.groups.sides(self.group, self.person, moments)
        when = own[:, 1] / np.maximum(own[:, 0], 1e-9)
        usual = rest[:, 1] / np.maximum(rest[:, 0], 1e-9)
        scatter = np.maximum(rest[:, 2] - rest[:, 0] * usual**2, 0)
        spread = np.sqrt((scatter + 60) / (rest[:, 0] + 1))
        trust = (own[:, 0] > 0) * np.minimum(rest[:, 0], 1)
        birth, death = table.birth[self.person] - 2000, table.death[self.person] - 2000
        in_person = own[:, 3] > 0
        reprint = ~in_person & ((when > death) | (usual + 2000 < _REPRINT_ERA))
        later = np.maximum(when - usual, 0) * ~reprint
        earlier = np.maximum(usual - when, 0) * ~((usual > death) | (when + 2000 < _REPRINT_ERA))
        too_young = np.nan_to_num(np.clip(birth + _YOUNGEST - when, 0, 50))
        too_late = np.nan_to_num(np.clip(when - death - 3, 0, 50)) * in_person
        return {
            "date.close": trust * np.exp(-(((when - usual) / spread) ** 2) / 4) * 8 / spread,
            "date.earlier": trust * earlier / spread,
            "date.later": trust * later / spread,
            "date.years": trust * (earlier + later),
            "life-dates.outside": (own[:, 0] > 0) * (too_young + too_late),
        }
