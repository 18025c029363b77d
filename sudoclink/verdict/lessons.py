"""Blocks whose true people are known, in the form that fitting takes."""

from collections.abc import Sequence

import numpy as np

from sudoclink.arrays import Ints
from sudoclink.criteria import Criteria
from sudoclink.findings.decided import NOTHING_DECIDED
from sudoclink.verdict.fitting import UNKNOWN, Lesson
from sudoclink.verdict.planting import Planted
from sudoclink.verdict.rarity import Rarity
from sudoclink.verdict.statistical import make_table


def make_lesson(
    known: Sequence[Planted], rarity: Rarity, criteria: Criteria, weight: float = 1.0
) -> Lesson:
    numbers = {"": UNKNOWN}

    def numbered(people: list[str]) -> Ints:
        return np.array([numbers.setdefault(p, len(numbers)) for p in people], dtype=np.int64)

    return Lesson(
        make_table([each.block for each in known], rarity, criteria, NOTHING_DECIDED),
        numbered([person for each in known for person in each.truth]),
        numbered([person for each in known for person in each.people]),
        weight,
    )
