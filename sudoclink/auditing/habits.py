"""The habits of a catalogue, measured on a sample of its names before any link is judged."""

from dataclasses import replace
from functools import partial

import numpy as np

from sudoclink.arrays import ints
from sudoclink.auditing.calibrations import model_for
from sudoclink.blocking.blocks import BlockList
from sudoclink.catalogue.corpus import lot
from sudoclink.criteria import load_criteria
from sudoclink.findings.decided import NOTHING_DECIDED
from sudoclink.scoring.error_rate import GREATEST_OFFSET, Doubts, Offsets, estimate_offsets
from sudoclink.scoring.inference import score
from sudoclink.scoring.model import Model
from sudoclink.scoring.scores import Scores
from sudoclink.signals.common_name import usual_heading
from sudoclink.signals.constancy import constancy
from sudoclink.signals.dossier import Dossier
from sudoclink.signals.habits import Habits
from sudoclink.signals.rarity import Traits
from sudoclink.signals.registry import Signals
from sudoclink.signals.time_scale import time_scale
from sudoclink.verdict.statistical.grading import Grades

SAMPLED_LINKS = 4000
_LARGEST_BLOCK = SAMPLED_LINKS // 2


def _sample(blocks: BlockList) -> BlockList:
    """Drawn by a hash of each block's first authority, so that it changes only with its blocks."""
    sizes = np.diff(blocks.credit_bounds)
    usable = np.flatnonzero(blocks.is_examined & (sizes > 0) & (sizes <= _LARGEST_BLOCK))
    firsts = blocks.authority_rows[blocks.authority_bounds[usable]]
    iris = blocks.corpus.authorities.column("iri").take(firsts)
    drawn = usable[np.argsort(ints(list(map(lot, iris))))]
    return blocks.take(np.sort(drawn[np.cumsum(sizes[drawn]) - sizes[drawn] < SAMPLED_LINKS]))


def doubts_of(scores: Scores) -> Doubts:
    grades, options = Grades(scores, np.ones(len(scores.probability), np.bool_)), scores.options
    missing = scores.probability[options.other][options.works.entity_work[grades.linked]]
    stray = np.maximum(1 - grades.confidence[grades.linked] - missing, 0)
    linked = options.works.entity_authority[grades.linked]
    return Doubts(stray, missing, options.works.namesakes[linked] > 1)


def _dossier(blocks: BlockList, traits: Traits) -> Dossier | None:
    """Habits are the catalogue's own, so no decision and no option of a run plays a part."""
    if not len(sample := _sample(blocks)):
        return None
    excerpt, rows = sample.excerpt()
    traits = traits.excerpt(rows, sample.authority_rows)
    return Dossier(excerpt, traits, load_criteria("C7"), NOTHING_DECIDED)


def _doubts(dossier: Dossier, model: Model | None = None) -> Doubts:
    signals = Signals.of(dossier.criteria)
    measure = partial(signals.measure, dossier)
    return doubts_of(score(dossier.works, measure, model or model_for(signals)))


def sampled_doubts(blocks: BlockList, traits: Traits, model: Model) -> Doubts | None:
    dossier = _dossier(blocks, traits)
    return _doubts(dossier, model) if dossier else None


def with_habits(blocks: BlockList, traits: Traits) -> Traits:
    habits = Habits(time_scale=time_scale(blocks))
    if dossier := _dossier(blocks, traits):
        habits = habits._replace(heading=usual_heading(dossier), constancy=constancy(dossier.works))
        # The other habits bear on the scores, and so on the error rates.
        dossier.traits = replace(dossier.traits, habits=habits)
        habits = habits._replace(offsets=estimate_offsets(_doubts(dossier)))
    return replace(traits, habits=habits)


def described(blocks: BlockList, offsets: Offsets) -> str:
    stray, missing = offsets.rates
    has_namesake = np.diff(blocks.authority_bounds) > 1
    rate = stray * has_namesake[blocks.entity_block].mean() + missing
    is_lowest = offsets.stray >= GREATEST_OFFSET
    return (
        f"Estimated share of wrong links: {'at most' if is_lowest else 'about'} "
        f"1 in {float(f'{1 / rate:.2g}'):.0f}. "
        "Errors that leave no trace in the records come on top."
    )
