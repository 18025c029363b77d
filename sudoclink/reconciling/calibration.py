"""From the scorer's odds, which were fitted for audits, to those of an incoming record."""

from typing import NamedTuple

import numpy as np

from sudoclink.arrays import Floats
from sudoclink.errors import InputError
from sudoclink.reconciling.weighing import Odds
from sudoclink.scoring.choice import CERTAIN

LEAST_FOR_MATCH = 0.99
"""Any lower, and too many works of people who are not in the file go to a namesake."""


class Calibration(NamedTuple):
    """`python -m benchmarks.reconcile_accuracy DATA --fit` gives these."""

    slope: float
    offset: float
    respelt: float
    posthumous: float

    def log_odds(self, odds: Odds) -> Floats:
        calibrated: Floats = measures(odds) @ np.array(self)
        return calibrated


def measures(odds: Odds) -> Floats:
    """Candidates by the fields of `Calibration`."""
    ones = np.ones(len(odds.log_odds))
    bounded = np.clip(odds.log_odds, -CERTAIN, CERTAIN)
    return np.column_stack([bounded, ones, odds.is_respelt, odds.is_posthumous])


SHIPPED = Calibration(1.32, 2.55, -1.6, -0.99)


def least_for_match(chosen: float | None) -> float:
    if chosen is not None and not 0.5 <= chosen <= 1:
        raise InputError(f"The confidence for a match must be from 0.5 to 1, not {chosen}.")
    return LEAST_FOR_MATCH if chosen is None else chosen
