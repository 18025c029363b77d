"""Generalisation: which subsets of a record are enough to share a block with it."""

from functools import cache
from itertools import product
from math import ceil, comb, prod
from typing import NamedTuple


class Shape(NamedTuple):
    """How many features of each kind a set has. A weighting has the same four numbers."""

    surnames: int
    initials: int
    terms: int
    years: int

    def weight(self, weighting: "Shape") -> int:
        return sum(count * weight for count, weight in zip(self, weighting, strict=True))

    @property
    def is_specific(self) -> bool:
        """Specification: whether a set of this shape says enough to act as a key."""
        return self.surnames > 0 and self.terms > 0 and sum(self[:3]) > 2


FULL = Shape(4, 4, 6, 2)
"""The most that a record is represented by."""
REDUCED = Shape(4, 4, 4, 1)
"""What a full record may shrink to. Others shrink in the same proportion of weight."""
THOROUGH = Shape(8, 2, 8, 1)
_LARGE_FOOTPRINT = 20


def bound(shape: Shape, weighting: Shape) -> int:
    """The least weight that a subset must keep. It is odd, so that a year is always needed."""
    return shape.weight(weighting) * REDUCED.weight(weighting) // FULL.weight(weighting) | 1


def footprint(shape: Shape, smaller: Shape) -> int:
    """How many subsets of the smaller shape a record has."""
    return prod(map(comb, shape, smaller))


@cache
def generalisations(shape: Shape, weighting: Shape) -> tuple[Shape, ...]:
    """The lightest shapes that reach the bound, without those that have too many subsets."""
    least = bound(shape, weighting)
    counts = product(
        range(ceil(shape.surnames * 3 / 4), shape.surnames + 1),
        range(shape.initials + 1),
        range(ceil(shape.terms / 3), shape.terms + 1),
        range(ceil(shape.years / 2), shape.years + 1),
    )
    candidates = [
        smaller
        for smaller in map(Shape._make, counts)
        if smaller.initials <= smaller.surnames and smaller.weight(weighting) >= least
    ]
    if not candidates:
        return ()
    lightest = min(smaller.weight(weighting) for smaller in candidates)
    candidates = [smaller for smaller in candidates if smaller.weight(weighting) == lightest]
    kept = [smaller for smaller in candidates if footprint(shape, smaller) < _LARGE_FOOTPRINT]
    return tuple(kept or [min(candidates, key=lambda smaller: footprint(shape, smaller))])
