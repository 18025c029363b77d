"""A catalogue's own rates of wrong links, estimated without labels.

A link goes wrong in two ways: it strays to a namesake in the file, or its person is missing from
the file. The model gives the chance of each at the `USUAL` rates. The rate of strays that makes the
evidence likeliest is found by expectation-maximisation, after Saerens, Latinne and Decaestecker
(2002). A missing person leaves a fainter trace, so their rate follows that of strays where it can.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from sudoclink.arrays import Flags, Floats, rounded_to


class Rates(NamedTuple):
    stray: float
    """Among the links to people who have a namesake."""
    missing: float
    """Among all the links."""


USUAL = Rates(0.05, 0.027)
GREATEST_OFFSET = 2.25
"""Errors that leave no trace do not show in the estimate, so it stops here."""
_LINKS_LIKE_THE_PRIOR = 30
"""So that a handful of links cannot move a rate."""
_BELIEVED = {-9: -9, -1: -1, -0.5: 0, 1: 0, 1.6: 1.6, 9: 9}
"""At one and the same rate, the offset found runs from -0.5 to 1 with the kind of record."""
_MISSING_FOR_STRAY = 0.75
_LINKS_THAT_SHOW_CARE = 150
"""With a namesake. A catalogue that has fewer is judged by the trace of its missing people too."""
_WITHOUT_TRACE = 0.5
"""In log-odds: how many more people are missing than show. The trace counts for no more than that,
since reprints and thin records leave one too."""
_ROUNDS = 100
_STEP = 0.25


def _offset(errors: float, links: int, usual: float) -> float:
    rate = (errors + usual * _LINKS_LIKE_THE_PRIOR) / (links + _LINKS_LIKE_THE_PRIOR)
    return float(logit(usual) - logit(rate))


class Offsets(NamedTuple):
    """The log-odds that a link gains against each kind of error, because that is rare or common."""

    stray: float = 0.0
    missing: float = 0.0

    @classmethod
    def of(cls, stray: float, missing: float, with_namesake: int, links: int) -> "Offsets":
        """From the errors of each kind among so many links."""
        return cls(
            _offset(stray, with_namesake, USUAL.stray), _offset(missing, links, USUAL.missing)
        )

    @property
    def rates(self) -> Rates:
        return Rates(*expit(logit(USUAL) - self).tolist())


AS_USUAL = Offsets()


class Doubts(NamedTuple):
    """By link: the chance of each kind of error, at the usual rates."""

    stray: Floats
    missing: Floats
    has_namesake: Flags


def estimate_offsets(doubts: Doubts) -> Offsets:
    wrong = np.array([doubts.stray, doubts.missing])
    odds, found = wrong / np.maximum(1 - wrong.sum(axis=0), 1e-6), AS_USUAL
    contested, links = int(doubts.has_namesake.sum()), len(doubts.has_namesake)
    shown = min(contested / _LINKS_THAT_SHOW_CARE, 1)

    def tied(stray: float, missing: float) -> Floats:
        """A catalogue that is careful, or careless, with its namesakes is so in both ways."""
        return np.array([stray, shown * _MISSING_FOR_STRAY * stray + (1 - shown) * missing])

    for _ in range(_ROUNDS):
        shifted = odds * np.exp(-tied(*found))[:, None]
        stray, missing = (shifted / (1 + shifted.sum(axis=0))).sum(axis=1)
        likeliest = Offsets.of(stray, missing, contested, links)
        found = Offsets(*np.minimum(likeliest, GREATEST_OFFSET))
    believed = float(np.interp(found.stray, list(_BELIEVED), list(_BELIEVED.values())))
    traced = (max(found.missing, 0) - _WITHOUT_TRACE) * links / (links + _LINKS_THAT_SHOW_CARE)
    return Offsets(*rounded_to(tied(believed, traced), _STEP).tolist())
