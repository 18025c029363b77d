"""Listing pairs of positions without a loop in Python."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int64]
Levels = NDArray[np.int8]
Mask = NDArray[np.bool_]
Pairs = tuple[Indices, Indices]
EdgeArrays = tuple[Indices, Indices, Levels]

CHUNK = 1 << 20
"""How many pairs are held at once."""

_Key = TypeVar("_Key", bound=Hashable)


def encode(keys: Iterable[_Key]) -> tuple[Indices, list[_Key]]:
    """A number for each key, and the distinct keys in the order of their numbers."""
    numbers: dict[_Key, int] = {}
    codes = [numbers.setdefault(key, len(numbers)) for key in keys]
    return np.array(codes, dtype=np.int64), list(numbers)


def spread(low: Indices, high: Indices) -> Pairs:
    """Every (i, j) with `low[i] <= j < high[i]`."""
    counts = high - low
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (high - np.cumsum(counts))[owner]


def spread_in_chunks(low: Indices, high: Indices) -> Iterator[Pairs]:
    """`spread`, in bounded memory."""
    for start, stop in slices(high - low, CHUNK):
        owner, position = spread(low[start:stop], high[start:stop])
        yield owner + start, position


def slices(sizes: Indices, total: int) -> Iterator[tuple[int, int]]:
    """Runs of consecutive items whose sizes add up to about `total`."""
    chunk = (np.cumsum(sizes) - sizes) // total
    return pairwise([*np.flatnonzero(np.diff(chunk, prepend=-1)).tolist(), len(sizes)])


def pairs_within(labels: Indices) -> Iterator[Pairs]:
    """The pairs i < j that have the same label. The labels are sorted."""
    ends = np.searchsorted(labels, labels, side="right")
    return spread_in_chunks(np.arange(1, len(labels) + 1), ends)


def cross(bounds: Indices, first: Indices, second: Indices) -> tuple[Indices, Indices, Indices]:
    """For each pair of lists, every item of one with every item of the other.

    List n holds the items from `bounds[n]` up to `bounds[n + 1]`.
    Gives the position of the pair of lists, and the two items.
    """
    pair, one = spread(bounds[first], bounds[first + 1])
    row, other = spread(bounds[second[pair]], bounds[second[pair] + 1])
    return pair[row], one[row], other


def run_starts(labels: Indices) -> Indices:
    """Where each run of equal labels begins."""
    return np.flatnonzero(np.diff(labels, prepend=-1))


def concatenate_edges(parts: Iterable[EdgeArrays]) -> EdgeArrays:
    nothing = np.zeros(0, np.int64)
    first, second, level = zip((nothing, nothing, np.zeros(0, np.int8)), *parts, strict=True)
    return np.concatenate(first), np.concatenate(second), np.concatenate(level)


class Lists(Generic[_Key]):
    """Many short lists, end to end."""

    def __init__(self, lists: Sequence[Sequence[_Key]]) -> None:
        self.sizes = np.fromiter(map(len, lists), np.int64, len(lists))
        self.bounds: Indices = np.concatenate(([0], np.cumsum(self.sizes)))
        self.items = [item for items in lists for item in items]
        self.single = bool((self.sizes <= 1).all())

    def of(self, which: Indices) -> Pairs:
        """Each item of some lists: the position in `which`, and the item."""
        return spread(self.bounds[which], self.bounds[which + 1])
