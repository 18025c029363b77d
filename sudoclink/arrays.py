"""Idioms on flat arrays, which let many small groups be worked on in one go. It needs no SciPy."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Hashes = NDArray[np.uint64]
Pairs = tuple[Ints, Ints]

_Value = TypeVar("_Value", bound=Hashable)


def ints(values: ArrayLike) -> Ints:
    return np.asarray(values, dtype=np.int64)


def number(values: Iterable[_Value]) -> tuple[Ints, list[_Value]]:
    """A number for each value, by first appearance, and the distinct values."""
    numbers: dict[_Value, int] = {}
    return ints([numbers.setdefault(value, len(numbers)) for value in values]), list(numbers)


def distinct(values: Ints) -> Ints:
    """Sorted and without repeats. Sorting beats the hash table of `np.unique` on integers."""
    ordered = np.sort(values)
    return ordered[np.concatenate(([True], ordered[1:] != ordered[:-1]))[: len(ordered)]]


def among(wanted: Ints, keys: Ints) -> Flags:
    """Whether each wanted key is one of the sorted `keys`."""
    if not len(keys):
        return np.zeros(len(wanted), np.bool_)
    found: Flags = keys.take(np.searchsorted(keys, wanted), mode="clip") == wanted
    return found


def totals(group: Ints, values: Floats | Ints | Flags, size: int = 0) -> Floats:
    return np.bincount(group, values, size).astype(np.float64, copy=False)


def whole_totals(group: Ints, values: Ints, size: int = 0) -> Ints:
    return ints(totals(group, values, size))


def greatest(group: Ints, values: Floats, size: int, default: float = 0.0) -> Floats:
    result = np.full(size, default)
    np.maximum.at(result, group, values)
    return result


def spans(starts: Ints, lengths: Ints) -> Pairs:
    """Every position in each span: the number of the span, and the position."""
    owner = np.repeat(np.arange(len(starts)), lengths)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(lengths) + lengths)[owner]


def spread(starts: Ints, stops: Ints) -> Pairs:
    """Every (i, j) with `starts[i] <= j < stops[i]`."""
    return spans(starts, stops - starts)


def batches(costs: Ints, limit: int) -> Iterator[slice]:
    """Consecutive slices that each cost about `limit`, or hold one costlier item."""
    rounds = (np.cumsum(costs) - costs) // limit
    cuts = [0, *(np.flatnonzero(np.diff(rounds)) + 1).tolist(), len(costs)]
    return (slice(start, end) for start, end in pairwise(cuts) if start < end)


def scramble(values: Ints) -> Hashes:
    """Well-mixed 64-bit hashes (the SplitMix64 finaliser), the same in every process."""
    mixed = values.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.asarray(mixed ^ (mixed >> np.uint64(31)), dtype=np.uint64)
