"""Traits that only one work of a block has. They match nothing, so totals can stand for them."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from sudoclink.arrays import Floats, Ints, totals
from sudoclink.verdict.likeness import unit_vectors
from sudoclink.verdict.pooling import row_numbers
from sudoclink.verdict.rarity import BlockTraits
from sudoclink.verdict.traits import HASH_BITS, KINDS


class LoneTraits(NamedTuple):
    kinds: Floats
    """Works by kinds: how many it has."""
    rarity: Floats
    """By work: the sum that `Groups.neighbours` would make of them."""


class WorkTraits(NamedTuple):
    shared: csr_array
    """Works by the traits that two works of a block have."""
    vectors: csr_array
    """The same entries of the works' unit vectors."""
    key: Ints
    elsewhere: Floats
    kinds: Floats
    """Works by kinds: how many traits it has in all."""
    lone: LoneTraits


def work_traits(found: BlockTraits, work: Ints, works: int) -> WorkTraits:
    """`work` has the work of each entity and citation."""
    every, kind = found.matrix(work, works), found.key >> HASH_BITS
    row, column = row_numbers(every), every.indices.astype(np.int64)
    values = unit_vectors(every, kind, found.elsewhere, found.kind_documents).data
    is_shared = np.bincount(column, minlength=len(kind)) > 1
    shared, lone = np.flatnonzero(is_shared[column]), np.flatnonzero(~is_shared[column])
    slot = row * len(KINDS) + kind[column]

    def by_kind(slots: Ints) -> Floats:
        counts = np.bincount(slots, minlength=works * len(KINDS))
        return counts.astype(np.float64).reshape(works, len(KINDS))

    indices = (np.cumsum(is_shared) - 1)[column[shared]].astype(np.int32)
    pointers = np.searchsorted(shared, every.indptr).astype(np.int32)
    shape = works, int(is_shared.sum())
    rarity = totals(row[lone], 1 / np.sqrt(found.elsewhere[column[lone]] + 2), works)
    return WorkTraits(
        csr_array((np.ones(len(shared)), indices, pointers), shape=shape),
        csr_array((values[shared], indices, pointers), shape=shape),
        found.key[is_shared],
        found.elsewhere[is_shared],
        by_kind(slot),
        LoneTraits(by_kind(slot[lone]), rarity),
    )
