"""A sweep from end to end: read, index, plan, and judge what a checkpoint does not already hold."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from msgspec import msgpack

from sudoclink.auditing.judging import joined, judge_each, unexamined
from sudoclink.auditing.sweep.checkpoint import Judged
from sudoclink.auditing.sweep.fingerprints import fingerprints
from sudoclink.auditing.sweep.index import Indexer
from sudoclink.auditing.sweep.means import Means
from sudoclink.auditing.sweep.parcels import Parcel
from sudoclink.auditing.sweep.planning import Plan
from sudoclink.blocking.options import BlockingOptions
from sudoclink.catalogue import Profile
from sudoclink.catalogue.columns import collector_paused
from sudoclink.catalogue.detection import no_link_error
from sudoclink.catalogue.sharded.extraction import Extraction
from sudoclink.catalogue.sharded.spool import Spool
from sudoclink.findings import Batch
from sudoclink.progress import Progress
from sudoclink.store import Source
from sudoclink.verdict.settings import Settings

_BATCH = msgpack.Decoder(Batch)


class Assignment(NamedTuple):
    parcel: Parcel
    settings: Settings
    known: Sequence[bytes | None] | None
    """The fingerprint that the checkpoint has for each block, if there is a checkpoint."""


@collector_paused()
def judge_changed(task: Assignment) -> dict[int, Judged]:
    """By position, the blocks whose fingerprint is not the known one."""
    parcel, settings, known = task
    blocks, rarity = parcel.unpacked()
    if known is None:
        marks, changed = [b""] * len(blocks), list(range(len(blocks)))
    else:
        marks = fingerprints(parcel, blocks, rarity, settings)
        changed = [at for at, mark in enumerate(marks) if mark != known[at]]
    examined = [at for at in changed if parcel.outlines[at].is_examined]
    batches = judge_each([blocks[at] for at in examined], rarity, settings, parcel.separated)
    found = dict(zip(examined, batches, strict=True))
    found |= {at: unexamined(blocks[at], settings) for at in changed if at not in found}
    return {at: Judged(marks[at], msgpack.encode(found[at])) for at in changed}


def sweep(
    source: Source,
    profile: Profile,
    settings: Settings,
    blocking: BlockingOptions,
    means: Means,
    progress: Progress,
) -> Iterator[Batch]:
    with closing(Spool(means.scratch)) as records:
        with closing(Spool(means.scratch)) as answers, collector_paused():
            read = Extraction(source, profile, answers, means.scratch)
            read.run(progress, means.executor)
            if not read.links and not read.blank_documents:
                raise no_link_error(source, f"it was read with the profile {profile.name}")
            index = Indexer(profile, records, means.executor).build(
                read.agents, read.documents, progress
            )
            progress.stage("Grouping namesakes")
            plan = Plan(index, blocking)
        yield from _judged(plan, settings, means, progress)


def _judged(plan: Plan, settings: Settings, means: Means, progress: Progress) -> Iterator[Batch]:
    checkpoint = means.checkpoint
    sent: deque[tuple[list[str], list[Judged | None], int]] = deque()

    def assignments() -> Iterator[Assignment]:
        for parcel in plan.parcels():
            blocks = [outline.first_authority for outline in parcel.outlines]
            kept = checkpoint.recall(blocks) if checkpoint else []
            sent.append((blocks, kept, parcel.links))
            known = [judged.fingerprint if judged else None for judged in kept]
            yield Assignment(parcel, settings, known if checkpoint else None)

    progress.stage("Judging links", plan.links)
    judged_now = 0
    for fresh in means.executor.map(judge_changed, assignments()):
        blocks, kept, links = sent.popleft()
        if checkpoint:
            checkpoint.save((blocks[at], judged) for at, judged in fresh.items())
        judged_now += len(fresh)
        current = {at: judged for at, judged in enumerate(kept) if judged} | fresh
        with collector_paused():
            batch = joined([_BATCH.decode(current[at].findings) for at in range(len(blocks))])
        yield batch
        progress.advance(links)
    if checkpoint:
        checkpoint.forget_the_rest()
        reused = plan.blocks - judged_now
        progress.note(f"Blocks judged: {judged_now:,}. Taken from the checkpoint: {reused:,}.")
