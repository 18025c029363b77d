"""Pairs and partitions as arrays, which blocking is made of."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Literal

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sudoclink.arrays import Ints, Pairs, distinct, ints, spans


def renumber(labels: Ints) -> Ints:
    """The same partition, with its classes numbered from 0 by first appearance."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return ints(np.argsort(np.argsort(first))[inverse])


def join_pairs(parts: Iterable[Pairs]) -> Pairs:
    firsts, seconds = zip((ints([]), ints([])), *parts, strict=True)
    return np.concatenate(firsts), np.concatenate(seconds)


def distinct_pairs(first: Ints, second: Ints) -> Pairs:
    """Sorted, without repeats and without the pairs of an item with itself."""
    packed = distinct((first << 32 | second)[first != second])
    return packed >> 32, packed & 0xFFFFFFFF


def equal_pairs(keys: Ints, window: int | None = None) -> Pairs:
    """The pairs of positions that hold equal keys, the lower position first.

    With a window, a position is paired with at most that many of the next ones of its key.
    """
    order = np.argsort(keys, kind="stable")
    ordered = keys[order]
    starts = np.flatnonzero(ordered[1:] == ordered[:-1])
    later = np.searchsorted(ordered, ordered[starts], side="right") - starts - 1
    which, position = spans(starts + 1, later if window is None else np.minimum(later, window))
    return order[starts[which]], order[position]


def components(
    size: int, first: Ints, second: Ints, connection: Literal["weak", "strong"] = "weak"
) -> Ints:
    """The component of each of `size` nodes, numbered by first appearance."""
    if not len(first):
        return np.arange(size)
    graph = coo_array((np.ones(len(first), dtype=bool), (first, second)), shape=(size, size))
    return renumber(ints(connected_components(graph, connection=connection)[1]))


def members(labels: Ints) -> list[list[int]]:
    """The positions of each class, for labels that run from 0 without a gap."""
    order = np.argsort(labels, kind="stable").tolist()
    ends = np.cumsum(np.bincount(labels)).tolist()
    return [order[start:end] for start, end in pairwise([0, *ends])]
