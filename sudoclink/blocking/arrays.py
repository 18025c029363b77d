"""The few array idioms that blocking is made of."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import pairwise
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Hashes = NDArray[np.uint64]
Pairs = tuple[Ints, Ints]

Value = TypeVar("Value", bound=Hashable)


def ints(values: ArrayLike) -> Ints:
    return np.asarray(values, dtype=np.int64)


def number(values: Iterable[Value]) -> tuple[Ints, list[Value]]:
    """A number for each value, by first appearance, and the distinct values."""
    numbers: dict[Value, int] = {}
    return ints([numbers.setdefault(value, len(numbers)) for value in values]), list(numbers)


def distinct(values: Ints) -> Ints:
    """Sorted and without repeats. Sorting beats the hash table of `np.unique` on integers."""
    ordered = np.sort(values)
    return ordered[np.concatenate(([True], ordered[1:] != ordered[:-1]))[: len(ordered)]]


def renumber(labels: Ints) -> Ints:
    """The same partition, with its classes numbered from 0 by first appearance."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return ints(np.argsort(np.argsort(first))[inverse])


def totals(labels: Ints, weights: Ints, size: int = 0) -> Ints:
    return ints(np.bincount(labels, weights, minlength=size))


def ranges(starts: Ints, lengths: Ints) -> Pairs:
    """Every position of every range: which range it is in, and the position."""
    which = np.repeat(np.arange(len(starts)), lengths)
    return which, np.arange(len(which)) + (starts - np.cumsum(lengths) + lengths)[which]


def batches(costs: Ints, limit: int) -> Iterator[slice]:
    """Consecutive slices that each cost about `limit`, or hold one costlier item."""
    rounds = (np.cumsum(costs) - costs) // limit
    cuts = [0, *(np.flatnonzero(np.diff(rounds)) + 1).tolist(), len(costs)]
    return (slice(start, end) for start, end in pairwise(cuts) if start < end)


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
    which, position = ranges(starts + 1, later if window is None else np.minimum(later, window))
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


def scramble(values: Ints) -> Hashes:
    """Well-mixed 64-bit hashes (the SplitMix64 finaliser), the same in every process."""
    mixed = values.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.asarray(mixed ^ (mixed >> np.uint64(31)), dtype=np.uint64)
