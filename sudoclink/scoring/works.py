"""What is scored: works, their traits, and the authorities that claim them, as flat arrays.

Editions of one work make one row, so they count once and are judged together. A source note that
cites a document outside the authority's links adds a row of its own.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from sudoclink.arrays import NOBODY, Flags, Floats, Ints, factorise, look_up, totals
from sudoclink.scoring.likeness import unit_weights

COMPATIBLE = 1.0
IDENTICAL = 2.0


class Agreement:
    """The grade of each pair of name sets: 0, `COMPATIBLE` or `IDENTICAL`."""

    def __init__(self, size: int, first: Ints, second: Ints, grade: Floats) -> None:
        order = np.argsort(first * size + second)
        self.size, self._first, self._second = size, first[order], second[order]
        self._keys, self._grade = self._first * size + self._second, grade[order]

    def between(self, first: Ints, second: Ints) -> Floats:
        return look_up(self._keys, self._grade, first * self.size + second)

    def count(self, names: Ints, at_least: float, weights: Floats | None = None) -> Floats:
        """For each name set, how many of `names` agree with it that well."""
        holders = np.bincount(names, weights, minlength=self.size)
        return totals(self._first, holders[self._second] * (self._grade >= at_least), self.size)

    def pairs(self) -> tuple[Ints, Ints]:
        """The name sets that agree, both ways round and each with itself, in order."""
        return self._first, self._second


class KindWeights(NamedTuple):
    """By kind of trait."""

    likeness: Floats
    clustering: Floats
    documents: Floats
    """How many documents of the catalogue have it."""


class WorkTraits:
    """Traits that only one work has match nothing, so totals stand for them."""

    def __init__(
        self, work: Ints, trait: Ints, works: int, kind: Ints, elsewhere: Floats, kinds: KindWeights
    ) -> None:
        """The pairs of a work and a trait are sorted and distinct. No two blocks share a trait."""
        self.kinds, count = kinds, len(kinds.documents)
        holders, slot = np.bincount(trait, minlength=len(kind)), kind[trait] * works + work
        self.sizes = np.bincount(slot, minlength=count * works).reshape(count, works) * 1.0
        """Kinds by works: how many traits it has, shared or not."""
        population = kinds.documents[kind]
        weights = unit_weights(holders + elsewhere, population, kinds.likeness[kind])[trait]
        # Fifty co-contributors must not drown the title.
        weights /= np.sqrt(np.sqrt(self.sizes)).ravel()[slot]
        weights /= np.maximum(np.sqrt(totals(work, weights**2, works)), 1e-12)[work]
        is_shared = (holders > 1)[trait]
        shared, lone = np.flatnonzero(is_shared), np.flatnonzero(~is_shared)
        self.lone_sizes = (
            np.bincount(slot[lone], minlength=count * works).reshape(count, works) * 1.0
        )
        self.lone_rarity = totals(work[lone], 1 / np.sqrt(elsewhere[trait[lone]] + 2), works)
        self.numbers, column = factorise(trait[shared])
        """By column: the trait."""
        self.kind, self.elsewhere = kind[self.numbers], elsewhere[self.numbers]
        places = (
            column.astype(np.int32),
            np.searchsorted(work[shared], np.arange(works + 1)).astype(np.int32),
        )
        self.shared = csr_array((np.ones(len(shared)), *places), (works, len(self.numbers)))
        """Works by the traits that several have."""
        self.vectors = csr_array((weights[shared], *places), self.shared.shape)
        """The same entries of the works' unit vectors."""
        self.squares: Floats = weights[shared] ** 2


@dataclass(frozen=True)
class Works:
    entity_work: Ints
    entity_authority: Ints
    """`NOBODY` for an unlinked name."""

    authority_name: Ints
    is_target: Flags
    """By authority: a link or a duplicate may be sent to it."""
    contrast: Callable[[Ints, Ints], dict[str, Floats]]
    """What the records themselves say about some pairs of authorities being one person."""
    same: Ints
    """Rows of an authority and the one that a librarian, or the catalogue, has merged it into."""
    distinct: Ints
    """Rows of two authorities that are known to be two people."""
    agreement: Agreement

    traits: WorkTraits
    block: Ints
    name: Ints
    year: Floats
    """Of the first edition; NaN when unknown."""
    for_hire: Flags
    """The role follows other people's subjects: translating, illustrating and the like."""
    anchor: Ints
    """The authority whose source, cited document or confirmed link this is, or `NOBODY`."""

    cited: Ints
    """Sorted keys of the pairs where a source note of the authority cites the work."""
    barred: Ints
    """Sorted keys of the pairs that a decision or a co-signature rules out."""
    apart: Ints
    """Rows of two works that cannot be one person's: by a `never` edge, or as co-signatures."""
    close: Ints
    """Rows of two works that a sparse criterion draws together."""
    far: Ints
    """Rows of two works that a sparse criterion sets against each other."""

    @cached_property
    def entity(self) -> Ints:
        """The first entity of each work; `NOBODY` for a document that a note merely cites."""
        first = np.full(self.count, NOBODY)
        first[self.entity_work[::-1]] = np.arange(len(self.entity_work))[::-1]
        return first

    @cached_property
    def namesakes(self) -> Floats:
        """By authority: how many have a name that is compatible with its own, itself included."""
        return self.agreement.count(self.authority_name, COMPATIBLE)[self.authority_name]

    @property
    def count(self) -> int:
        return len(self.year)

    @property
    def authorities(self) -> int:
        return len(self.authority_name)

    def key(self, work: Ints, authority: Ints) -> Ints:
        return work * self.authorities + authority

    def pairs(self, keys: Ints) -> tuple[Ints, Ints]:
        return np.divmod(keys, max(self.authorities, 1))
