"""What is usual in a catalogue, which decides how much a piece of evidence means there."""

from typing import NamedTuple

from sudoclink.scoring.error_rate import AS_USUAL, Offsets
from sudoclink.signals.traits import KINDS


class Habits(NamedTuple):
    """Each moves in steps, so that a small change in a catalogue leaves its other findings be."""

    offsets: Offsets = AS_USUAL
    time_scale: float = 1.0
    """What a gap between a person's works is divided by."""
    heading: tuple[float, ...] = (1.0, 0.25, 0.5)
    """How vague the heading of the average link is, in the ways that `common_name` measures."""
    constancy: tuple[float, ...] = (0.0,) * len(KINDS)
    """By kind of trait: how much more than usual people keep to theirs, in log-odds."""


ORDINARY = Habits()
