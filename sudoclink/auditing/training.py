"""Blocks whose true people are known, in the form that fitting takes."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from sudoclink.arrays import Ints, ints
from sudoclink.auditing.planting import Planted
from sudoclink.auditing.tasks import Task
from sudoclink.blocking.blocks import BlockList
from sudoclink.findings.decided import NOTHING_DECIDED
from sudoclink.scoring.error_rate import Offsets
from sudoclink.scoring.fitting import UNKNOWN, Labelled
from sudoclink.signals.dossier import Dossier
from sudoclink.signals.rarity import Traits


def errors_in(case: Labelled) -> tuple[int, int, int, int]:
    """Strays, missing people, links with a namesake and all links, where the truth is known."""
    works = case.works
    known = (works.entity_authority >= 0) & (case.entity_person != UNKNOWN)
    linked, true = works.entity_authority[known], case.entity_person[known]
    in_file = np.isin(true[case.authority_person[linked] != true], case.authority_person)
    contested = works.namesakes[linked] > 1
    return int(in_file.sum()), int((~in_file).sum()), int(contested.sum()), len(linked)


def labelled(known: Sequence[Planted], whole: Task, weight: float = 1.0) -> Labelled:
    """The whole catalogue tells how common each trait is."""
    numbers: dict[tuple[int, str], int] = {}

    def numbered(blocks: Iterable[Sequence[str]]) -> Ints:
        """A block may come twice, with a person who has an authority in only one of them."""
        return ints(
            [
                numbers.setdefault((block, person), len(numbers)) if person else UNKNOWN
                for block, people in enumerate(blocks)
                for person in people
            ]
        )

    blocks = BlockList.of(each.block for each in known)
    traits, settings = Traits.of(blocks.corpus).counted_in(whole.traits), whole.settings
    dossier = Dossier(
        blocks, whole.with_meanings(blocks, traits), settings.criteria, NOTHING_DECIDED
    )
    case = Labelled(
        dossier.works,
        partial(settings.signals.measure, dossier),
        numbered(each.truth for each in known),
        numbered(each.people for each in known),
        weight,
    )
    return replace(case, offsets=Offsets.of(*errors_in(case)))
