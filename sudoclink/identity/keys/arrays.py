"""Joins and set operations on arrays of integers."""

from collections.abc import Iterable

import numpy as np

from sudoclink.arrays import Floats, Ints, distinct, greatest

NO_INTS: Ints = np.empty(0, np.int64)
_HALF = 32
_CACHED = 50_000
"""Binary search beats sorting while the table stays in the processor's cache."""
_BATCH = 1_000_000


def pack(first: Ints, second: Ints) -> Ints:
    """One integer for each pair, which sorts as the pairs do."""
    return (first.astype(np.int64, copy=False) << _HALF) | second


def unpack(pairs: Ints) -> tuple[Ints, Ints]:
    return pairs >> _HALF, pairs & ((1 << _HALF) - 1)


def partners(pairs: Ints, first: int) -> list[int]:
    """What one item is paired with, among sorted pairs."""
    start, stop = pairs.searchsorted((first << _HALF, (first + 1) << _HALF))
    return [pair - (first << _HALF) for pair in pairs[start:stop].tolist()]


def union(parts: Iterable[Ints]) -> Ints:
    """The sorted distinct items of many arrays, which are never all held at once."""
    merged, waiting, size = NO_INTS, [], 0
    for part in parts:
        waiting.append(part)
        size += len(part)
        if size > _BATCH + len(merged):
            merged, waiting, size = distinct(np.concatenate([merged, *waiting])), [], 0
    return distinct(np.concatenate([merged, *waiting]))


def locate(wanted: Ints, ordered: Ints) -> tuple[Ints, Ints]:
    """The range that each wanted item takes in a sorted array."""
    return np.searchsorted(ordered, wanted), np.searchsorted(ordered, wanted, "right")


def factorise(items: Ints) -> tuple[Ints, Ints]:
    """The sorted distinct items, and the place of each item among them."""
    if len(items) and items.min() >= 0 and items.max() < 4 * len(items):
        present = np.bincount(items) > 0
        return np.flatnonzero(present), (np.cumsum(present) - 1)[items]
    kinds = distinct(items)
    if len(kinds) < _CACHED:
        return kinds, np.searchsorted(kinds, items)
    return kinds, np.unique(items, return_inverse=True)[1]


def renumber(left: Ints, right: Ints) -> tuple[Ints, Ints, int]:
    """Both arrays with their items numbered from 0, and the number of distinct items."""
    items, numbers = factorise(np.concatenate([left, right]))
    return numbers[: len(left)], numbers[len(left) :], len(items)


def best_of(owners: Ints, scores: Floats) -> Floats:
    """For each entry, the highest score among the entries of the same owner."""
    return greatest(owners, scores, owners.max(initial=0) + 1, -np.inf)[owners]
