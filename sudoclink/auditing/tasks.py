"""Blocks packed into tasks, which are judged in this process, on a pool or on a cluster."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from msgspec import msgpack

from sudoclink.arrays import batches, whole_totals
from sudoclink.auditing.checkpoint import Checkpoint, Judged
from sudoclink.auditing.embeddings import Encoder
from sudoclink.auditing.fingerprints import fingerprints
from sudoclink.auditing.resources import Resources
from sudoclink.blocking.blocks import BlockList
from sudoclink.catalogue.columns import collector_paused
from sudoclink.findings import Batch
from sudoclink.findings.views import joined_batches
from sudoclink.progress import Progress
from sudoclink.signals.rarity import Traits
from sudoclink.signals.texts import Meanings, contested_texts
from sudoclink.verdict.judging import EVERYTHING, Focus, Judgement, judge
from sudoclink.verdict.settings import Settings

TASK_SIZE = 8000
_CREDITS_LIKE_A_LINK = 60
"""A document with hundreds of authors weighs as much as several links."""
_BATCH = msgpack.Decoder(Batch)


class Task(NamedTuple):
    """Some blocks with all that their findings rest on, and nothing else."""

    blocks: BlockList
    traits: Traits
    settings: Settings
    focus: Focus = EVERYTHING
    encoder: Encoder | None = None
    """It stays in this process, and `plan` gives each task its vectors."""

    def with_meanings(self, blocks: BlockList, traits: Traits) -> Traits:
        if self.encoder is None:
            return traits
        bias = self.encoder.bias(self.blocks.corpus)
        return replace(traits, meanings=Meanings.of(blocks, self.encoder.vectors, bias))

    def judged(self) -> Judgement:
        with collector_paused():
            return judge(self.blocks, self.traits, self.settings, self.focus)

    @collector_paused()
    def findings(self) -> list[Batch]:
        """By block. All else is freed at once, which spares the collector a search for it."""
        judgement = self.judged()
        vars(judgement.dossier).clear()
        return judgement.batches


def plan(whole: Task) -> Iterator[Task]:
    """The tasks do not depend on the workers, so the findings always come in one order."""
    blocks, documents = whole.blocks, whole.blocks.corpus.documents
    crowds = np.diff(documents.bounds)[documents.credit_document[blocks.credits]]
    costs = whole_totals(blocks.entity_block, 1 + crowds // _CREDITS_LIKE_A_LINK, len(blocks))
    for numbers in map(np.flatnonzero, (blocks.is_examined, ~blocks.is_examined)):
        for part in batches(costs[numbers], TASK_SIZE):
            taken = blocks.take(numbers[part])
            excerpt, rows = taken.excerpt()
            traits = whole.with_meanings(excerpt, whole.traits.excerpt(rows, taken.authority_rows))
            yield Task(excerpt, traits, whole.settings, whole.focus)


def _judge_whole(task: Task) -> bytes:
    """A `Batch` in MessagePack, which travels far faster than a pickle."""
    return msgpack.encode(joined_batches(task.findings()))


def _judge_changed(work: tuple[Task, Sequence[bytes | None]]) -> dict[int, Judged]:
    """By position, the blocks whose fingerprint is not the known one."""
    task, known = work
    marks = fingerprints(task.blocks, task.traits, task.settings)
    changed = [at for at, mark in enumerate(marks) if mark != known[at]]
    if not changed:
        return {}
    found = task._replace(blocks=task.blocks.take(np.array(changed))).findings()
    return {
        at: Judged(marks[at], msgpack.encode(one)) for at, one in zip(changed, found, strict=True)
    }


def run(whole: Task, resources: Resources, progress: Progress) -> Iterator[Batch]:
    if whole.encoder is not None:
        whole.encoder.bias(whole.blocks.corpus)
        whole.encoder.learn(contested_texts(whole.blocks))
    progress.stage("Judging links", len(whole.blocks.credits))
    sizes: deque[int] = deque()
    tasks = (sizes.append(len(task.blocks.credits)) or task for task in plan(whole))  # type: ignore[func-returns-value]
    if resources.checkpoint is None:
        found: Iterator[Batch] = map(_decoded, resources.executor.map(_judge_whole, tasks))
    else:
        found = _resumed(tasks, resources, resources.checkpoint, progress)
    for batch in found:
        yield batch
        progress.advance(sizes.popleft())


@collector_paused()
def _decoded(findings: bytes) -> Batch:
    return _BATCH.decode(findings)


def _resumed(
    tasks: Iterator[Task], resources: Resources, checkpoint: Checkpoint, progress: Progress
) -> Iterator[Batch]:
    """Judges only what the checkpoint does not already hold."""
    sent: deque[tuple[list[str], list[Judged | None]]] = deque()

    def with_known(task: Task) -> tuple[Task, list[bytes | None]]:
        iris = task.blocks.corpus.authorities.column("iri")
        firsts = list(iris.take(task.blocks.authority_bounds[:-1]))
        sent.append((firsts, checkpoint.recall(firsts)))
        return task, [kept.fingerprint if kept else None for kept in sent[-1][1]]

    judged = reused = 0
    for fresh in resources.executor.map(_judge_changed, map(with_known, tasks)):
        firsts, kept = sent.popleft()
        checkpoint.save((firsts[at], found) for at, found in fresh.items())
        judged, reused = judged + len(fresh), reused + len(firsts) - len(fresh)
        current = filter(None, (fresh.get(at, old) for at, old in enumerate(kept)))
        yield joined_batches([_decoded(found.findings) for found in current])
    checkpoint.forget_the_rest()
    progress.note(f"Blocks judged: {judged:,}. Taken from the checkpoint: {reused:,}.")
