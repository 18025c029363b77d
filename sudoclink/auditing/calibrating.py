"""Refits the model to one catalogue, from errors planted in it and from decisions on it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil
from random import Random
from typing import NamedTuple

import numpy as np

from sudoclink.arrays import batches, ints
from sudoclink.auditing.auditor import Auditor
from sudoclink.auditing.planting import Namesakes, Planted, as_namesakes, plant
from sudoclink.auditing.tasks import TASK_SIZE, Task, plan
from sudoclink.auditing.training import labelled
from sudoclink.errors import InputError
from sudoclink.findings import ProposalKind
from sudoclink.findings.decided import Decided
from sudoclink.findings.views import joined_batches
from sudoclink.namespaces import SAME_AS
from sudoclink.progress import SILENT, Progress
from sudoclink.scoring.error_rate import AS_USUAL
from sudoclink.scoring.fitting import Labelled, fit, log_loss
from sudoclink.scoring.model import Model

LEAST_LINKS = 200
_LARGEST_BLOCK = 5000
_PLANTED_LINKS = 40_000
_MOST_ROUNDS = 8
_HELD_OUT_STRIDE = 4
_DECISION_WEIGHT = 3.0
# The shipped model has seen more kinds of catalogue than any one user has, so it yields slowly.
_STIFFNESS = 10.0


class Calibration(NamedTuple):
    model: Model
    links: int
    """How many of the catalogue's links it learnt from."""
    decisions: int
    loss_before: float | None
    """Log loss on errors planted in names that a trial fit did not see; None with too few names."""
    loss_after: float | None


def _size(block: Namesakes) -> int:
    return sum(bool(entity.contribution.authority) for entity in block.entities)


def _chosen(whole: Task, most_links: int, random: Random) -> Task:
    """Errors can only be planted among namesakes."""
    blocks = whole.blocks
    is_usable = (np.diff(blocks.authority_bounds) > 1) & (
        np.diff(blocks.credit_bounds) <= _LARGEST_BLOCK
    )
    usable = np.flatnonzero(is_usable & blocks.is_examined).tolist()
    random.shuffle(usable)
    links = np.bincount(blocks.entity_block[blocks.entity_authority >= 0], minlength=len(blocks))
    reached = np.cumsum([0, *links[usable]])
    return whole._replace(blocks=blocks.take(ints(usable[: np.searchsorted(reached, most_links)])))


def _trusted(chosen: Task) -> Iterator[Namesakes]:
    """Planting takes the other links to be right, so those that seem wrong are left out."""
    for task in plan(chosen._replace(settings=replace(chosen.settings, everything=False))):
        batch = joined_batches(task.judged().batches)
        suspect = {found.link for found in batch.assessments if (found.confidence or 0) < 0.5}
        merges = (found for found in batch.proposals if found.kind is ProposalKind.MERGE)
        duplicates = {found.link.subject for found in merges if found.confidence >= 0.5}
        for entities, authorities in as_namesakes(task.blocks):
            yield Namesakes(
                tuple(
                    e for e in entities if e.link not in suspect and e.link.object not in duplicates
                ),
                tuple(authority for authority in authorities if authority.iri not in duplicates),
            )


def _as_decided(block: Namesakes, decided: Decided, merged: dict[str, str]) -> Planted:
    """The block as the catalogue has it, with a true person only where a librarian gave one."""
    truth = []
    for position, entity in enumerate(block.entities):
        link = entity.link
        targets = (
            a.iri for a in block.authorities if link._replace(object=a.iri) in decided.confirmed
        )
        person = decided.moved.get(link) or next(targets, "")
        if not person and link in decided.refuted:
            person = f"not in the file {link.subject} {position}"
        truth.append(merged.get(person, person))
    return Planted(block, tuple(truth), tuple(merged.get(a.iri, a.iri) for a in block.authorities))


def _in_parts(known: Sequence[Planted], whole: Task) -> list[Labelled]:
    parts = batches(ints([len(each.block.entities) for each in known]), TASK_SIZE)
    return [labelled(known[part], whole) for part in parts]


def _from_decisions(whole: Task) -> list[Labelled]:
    decided, blocks = whole.settings.decided, whole.blocks
    merged = {link.subject: link.object for link in decided.confirmed if link.predicate == SAME_AS}
    subjects, documents = (
        {link.subject for link in decided.confirmed | decided.refuted},
        blocks.corpus.documents,
    )
    is_decided = documents.column("iri").array(subjects.__contains__)[
        documents.credit_document[blocks.credits]
    ]
    touched = blocks.take(
        np.unique(blocks.entity_block[is_decided & blocks.is_examined[blocks.entity_block]])
    )
    known = [_as_decided(block, decided, merged) for block in as_namesakes(touched)]
    return [
        replace(case, weight=_DECISION_WEIGHT, is_partial=True, offsets=AS_USUAL)
        for case in _in_parts(known, whole)
    ]


def _from_planting(
    blocks: Sequence[Namesakes], rounds: int, whole: Task, random: Random
) -> list[Labelled]:
    planted = (plant(block, random) for _ in range(rounds) for block in blocks)
    return _in_parts([each for each in planted if all(each.block)], whole)


def calibrate(
    auditor: Auditor, most_links: int = 20_000, seed: int = 0, progress: Progress = SILENT
) -> Calibration:
    """The same catalogue, decisions and seed always give the same model."""
    settings, random = auditor.settings, Random(seed)
    whole = auditor.whole()
    progress.stage("Planting errors")
    trusted = list(_trusted(_chosen(whole, most_links, random)))
    if (links := sum(map(_size, trusted))) < LEAST_LINKS:
        raise InputError(
            f"{', '.join(auditor.source.description)}: calibrating needs {LEAST_LINKS} links to "
            f"authorities that have a namesake, and there are {links}. Keep the shipped model."
        )
    rounds = min(ceil(_PLANTED_LINKS / links), _MOST_ROUNDS)
    held = trusted[_HELD_OUT_STRIDE - 1 :: _HELD_OUT_STRIDE]
    del trusted[_HELD_OUT_STRIDE - 1 :: _HELD_OUT_STRIDE]
    seen, unseen = (_from_planting(part, rounds, whole, random) for part in (trusted, held))
    before = after = None
    if unseen:
        trial = fit(seen, settings.model, _STIFFNESS, progress)
        before, after = log_loss(unseen, settings.model), log_loss(unseen, trial)
    reviewed = _from_decisions(whole)
    decisions = sum(int((case.entity_person >= 0).sum()) for case in reviewed)
    model = fit([*seen, *unseen, *reviewed], settings.model, _STIFFNESS, progress)
    about = f"Refitted on errors planted among {links} links, and on {decisions} decided links."
    return Calibration(replace(model, about=about), links, decisions, before, after)
