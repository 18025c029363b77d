"""Refits the model to one catalogue, from errors planted in it and from decisions on it."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil
from random import Random
from typing import NamedTuple

import numpy as np

from sudoclink.auditing.auditor import Auditor
from sudoclink.auditing.blocks import make_blocks
from sudoclink.auditing.judging import judge, tasks
from sudoclink.catalogue import read_catalogue
from sudoclink.errors import InputError
from sudoclink.findings import ProposalKind
from sudoclink.findings.decided import Decided
from sudoclink.namespaces import SAME_AS
from sudoclink.progress import SILENT, Progress
from sudoclink.terms import Link
from sudoclink.verdict.block import Block
from sudoclink.verdict.fitting import Lesson, fit, log_loss
from sudoclink.verdict.lessons import make_lesson
from sudoclink.verdict.model import Model
from sudoclink.verdict.planting import Planted, plant
from sudoclink.verdict.rarity import Rarity
from sudoclink.verdict.settings import Settings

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


def _size(block: Block) -> int:
    return sum(bool(entity.contribution.authority) for entity in block.entities)


def _chosen(blocks: Sequence[Block], most_links: int, random: Random) -> list[Block]:
    """Errors can only be planted among namesakes."""
    usable = [b for b in blocks if len(b.authorities) > 1 and len(b.entities) <= _LARGEST_BLOCK]
    random.shuffle(usable)
    reached = np.cumsum([0, *map(_size, usable)])
    return usable[: int(np.searchsorted(reached, most_links))]


def _trusted(blocks: Sequence[Block], rarity: Rarity, settings: Settings) -> list[Block]:
    """Planting takes the other links to be right, so those that seem wrong are left out."""
    suspect: set[Link] = set()
    duplicates: set[str] = set()
    for task in tasks(blocks):
        batch = judge(task, rarity, replace(settings, everything=False))
        suspect.update(found.link for found in batch.assessments if (found.confidence or 0) < 0.5)
        merges = (found for found in batch.proposals if found.kind is ProposalKind.MERGE)
        duplicates.update(found.link.subject for found in merges if found.confidence >= 0.5)
    return [
        Block(
            tuple(e for e in entities if e.link not in suspect and e.link.object not in duplicates),
            tuple(authority for authority in authorities if authority.iri not in duplicates),
        )
        for entities, authorities in blocks
    ]


def _as_decided(block: Block, decided: Decided, merged: dict[str, str]) -> Planted:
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


def _decided_lessons(blocks: Sequence[Block], rarity: Rarity, settings: Settings) -> list[Lesson]:
    decided = settings.decided
    merged = {link.subject: link.object for link in decided.confirmed if link.predicate == SAME_AS}
    documents = {link.subject for link in decided.confirmed | decided.refuted}
    touched = (b for b in blocks if any(e.link.subject in documents for e in b.entities))
    lessons = (
        make_lesson([_as_decided(b, decided, merged) for b in task], rarity, settings.criteria)
        for task in tasks(touched)
    )
    return [replace(lesson, weight=_DECISION_WEIGHT, is_partial=True) for lesson in lessons]


def _planted_lessons(
    blocks: Sequence[Block], rounds: int, rarity: Rarity, settings: Settings, random: Random
) -> list[Lesson]:
    lessons = []
    for task in tasks(block for _ in range(rounds) for block in blocks):
        planted = [each for block in task if (each := plant(block, random)).block.authorities]
        if planted := [each for each in planted if each.block.entities]:
            lessons.append(make_lesson(planted, rarity, settings.criteria))
    return lessons


def calibrate(
    auditor: Auditor, most_links: int = 20_000, seed: int = 0, progress: Progress = SILENT
) -> Calibration:
    """The same catalogue, decisions and seed always give the same model."""
    settings, random = auditor.settings, Random(seed)
    catalogue = read_catalogue(auditor.source, auditor.profile, progress=progress)
    progress.stage("Planting errors")
    blocks = make_blocks(catalogue, auditor.options.blocking).blocks
    rarity = Rarity.of(catalogue.documents.values())
    trusted = _trusted(_chosen(blocks, most_links, random), rarity, settings)
    if (links := sum(map(_size, trusted))) < LEAST_LINKS:
        raise InputError(
            f"{', '.join(auditor.source.description)}: calibrating needs {LEAST_LINKS} links to "
            f"authorities that have a namesake, and there are {links}. Keep the shipped model."
        )
    rounds = min(ceil(_PLANTED_LINKS / links), _MOST_ROUNDS)
    held = trusted[_HELD_OUT_STRIDE - 1 :: _HELD_OUT_STRIDE]
    del trusted[_HELD_OUT_STRIDE - 1 :: _HELD_OUT_STRIDE]
    seen, unseen = (
        _planted_lessons(part, rounds, rarity, settings, random) for part in (trusted, held)
    )
    before = after = None
    if unseen:
        trial = fit(seen, settings.model, _STIFFNESS, progress)
        before, after = log_loss(unseen, settings.model), log_loss(unseen, trial)
    reviewed = _decided_lessons(blocks, rarity, settings)
    decisions = sum(int((lesson.entity_person >= 0).sum()) for lesson in reviewed)
    model = fit([*seen, *unseen, *reviewed], settings.model, _STIFFNESS, progress)
    about = f"Refitted on errors planted among {links} links, and on {decisions} decided links."
    return Calibration(replace(model, about=about), links, decisions, before, after)
