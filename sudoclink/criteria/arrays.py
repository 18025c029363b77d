"""Listing pairs of positions without a loop in Python."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from sudoclink.arrays import Ints, Pairs, batches, spread

Levels = NDArray[np.int8]
EdgeArrays = tuple[Ints, Ints, Levels]

CHUNK = 1 << 20
"""How many pairs are held at once."""

_Key = TypeVar("_Key", bound=Hashable)


def spread_in_chunks(low: Ints, high: Ints) -> Iterator[Pairs]:
    """`spread`, in bounded memory."""
    for part in batches(high - low, CHUNK):
        owner, position = spread(low[part], high[part])
        yield owner + part.start, position


def pairs_within(labels: Ints) -> Iterator[Pairs]:
    """The pairs i < j that have the same label. The labels are sorted."""
    ends = np.searchsorted(labels, labels, side="right")
    return spread_in_chunks(np.arange(1, len(labels) + 1), ends)


def cross(bounds: Ints, first: Ints, second: Ints) -> tuple[Ints, Ints, Ints]:
    """For each pair of lists, every item of one with every item of the other.

    List n holds the items from `bounds[n]` up to `bounds[n + 1]`.
    Gives the position of the pair of lists, and the two items.
    """
    pair, one = spread(bounds[first], bounds[first + 1])
    row, other = spread(bounds[second[pair]], bounds[second[pair] + 1])
    return pair[row], one[row], other


def run_starts(labels: Ints) -> Ints:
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
        self.bounds: Ints = np.concatenate(([0], np.cumsum(self.sizes)))
        self.items = [item for items in lists for item in items]
        self.single = bool((self.sizes <= 1).all())

    def of(self, which: Ints) -> Pairs:
        """Each item of some lists: the position in `which`, and the item."""
        return spread(self.bounds[which], self.bounds[which + 1])
