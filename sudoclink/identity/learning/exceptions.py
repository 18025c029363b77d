"""Doubt the link that breaks a rule which all the other matches keep.

Agreements add up, so an identical title and author can outvote a different opus number. But a
look-alike agrees on those too. Where matches nearly always share a number that strangers do not,
the only question is whether this link is the rare slip or the look-alike.
"""

from collections.abc import Sequence

import numpy as np

from sudoclink.arrays import Flags, Floats
from sudoclink.identity.learning.comparisons import MISSING, SAME, Comparison, View

_LOOK_ALIKES = 0.08
"""The assumed odds that a link joins look-alikes that differ in this number."""
_IMAGINED_SLIPS = 0.3
_LEAST_ODDS = 1.1
"""Right links break such rules too often for this alone to make a link invalid."""
_KEPT_BY = 0.9
_RARE = 0.01


def ceilings(comparisons: Sequence[Comparison], belief: Floats, linked: Flags) -> Floats:
    """The most that each pair can be believed."""
    most = np.ones(len(belief))
    matches = linked & (belief > 0.5)
    for comparison in comparisons:
        levels, strangers = np.split(comparison.levels, [len(belief)])
        strangers = strangers[strangers != MISSING]
        if comparison.view is not View.NUMBERS or (strangers == 0).sum() < len(strangers) / 2:
            continue
        breaks = matches & (levels == 0)
        others, slips = (matches & (levels != MISSING)).sum() - 1, breaks.sum() - 1
        keeping = (matches & (levels >= SAME - 1)).sum()
        if 0 <= slips <= _RARE * others and keeping >= _KEPT_BY * others:
            odds = (slips + _IMAGINED_SLIPS) / (others + 1) / _LOOK_ALIKES
            odds = max(odds, _LEAST_ODDS)
            most[breaks] = most[breaks].clip(max=odds / (1 + odds))
    return most
