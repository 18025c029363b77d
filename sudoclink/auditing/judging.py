"""One task of an audit: some blocks in, their findings out. It needs no store."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from sudoclink.catalogue.columns import collector_paused
from sudoclink.criteria import Comparison
from sudoclink.findings.model import Assessment, Batch, Verdict
from sudoclink.findings.views import only_flagged
from sudoclink.verdict import wording
from sudoclink.verdict.block import Block
from sudoclink.verdict.obeying import obey
from sudoclink.verdict.published import judge_block
from sudoclink.verdict.rarity import Rarity
from sudoclink.verdict.settings import Settings
from sudoclink.verdict.splitting import labels_of
from sudoclink.verdict.statistical import judge_blocks

TASK_SIZE = 8000


def tasks(blocks: Iterable[Block], size: int = TASK_SIZE) -> Iterator[list[Block]]:
    """Most blocks are tiny, and are far cheaper to judge together."""
    task: list[Block] = []
    entities = 0
    for block in blocks:
        task.append(block)
        entities += len(block.entities)
        if entities >= size:
            yield task
            task, entities = [], 0
    if task:
        yield task


def joined(batches: Sequence[Batch]) -> Batch:
    omitted = {v: sum(batch.omitted.get(v, 0) for batch in batches) for v in Verdict}
    return Batch(
        tuple(found for batch in batches for found in batch.assessments),
        tuple(found for batch in batches for found in batch.proposals),
        tuple(found for batch in batches for found in batch.conflicts),
        {iri: label for batch in batches for iri, label in batch.labels.items()},
        {verdict: count for verdict, count in omitted.items() if count},
    )


def _by_partition(blocks: Sequence[Block], settings: Settings) -> list[Batch]:
    linked = [[e for e in block.entities if e.contribution.authority] for block in blocks]
    comparison = Comparison([entity for block in linked for entity in block], settings.criteria)
    groups = np.split(np.arange(len(comparison.entities)), np.cumsum(list(map(len, linked)))[:-1])
    batches = (
        judge_block(
            entities,
            graph,
            settings.criteria,
            {authority.iri: authority for authority in block.authorities},
            semantics=settings.semantics,
            algorithm=settings.algorithm,
        )
        if entities
        else Batch()
        for block, entities, graph in zip(blocks, linked, comparison.graphs(groups), strict=True)
    )
    return [obey(batch, settings.decided) for batch in batches]


def _partly_examined(found: Assessment) -> Assessment:
    if found.verdict is not Verdict.VALID or found.confidence == 1:
        return found
    comment = wording.joined(wording.PARTLY_EXAMINED, found.comment)
    return replace(found, verdict=Verdict.UNDECIDED, comment=comment)


def _regraded(batch: Batch, block: Block, separated: frozenset[str]) -> Batch:
    cut_off = {e.link for e in block.entities if e.contribution.authority in separated}
    regraded = (_partly_examined(a) if a.link in cut_off else a for a in batch.assessments)
    return replace(batch, assessments=tuple(regraded))


def _selected(batch: Batch, settings: Settings) -> Batch:
    is_bare = not (batch.assessments or batch.labels)
    return batch if settings.everything or is_bare else only_flagged(batch)


def judge_each(
    blocks: Sequence[Block],
    rarity: Rarity,
    settings: Settings,
    separated: frozenset[str] = frozenset(),
) -> list[Batch]:
    """A link of a `separated` authority did not meet all its rivals, so it is never valid."""
    if not blocks:
        return []
    cut_off = bool(separated) and any(a.iri in separated for b in blocks for a in b.authorities)
    with collector_paused():
        if settings.method == "partition":
            batches = _by_partition(blocks, settings)
        else:
            everything = settings.everything or cut_off
            batches = judge_blocks(blocks, rarity, replace(settings, everything=everything))
    if cut_off:
        batches = [_regraded(*pair, separated) for pair in zip(batches, blocks, strict=True)]
    return [_selected(batch, settings) for batch in batches]


def judge(
    blocks: Sequence[Block],
    rarity: Rarity,
    settings: Settings,
    separated: frozenset[str] = frozenset(),
) -> Batch:
    return joined(judge_each(blocks, rarity, settings, separated))


def unexamined(block: Block, settings: Settings) -> Batch:
    linked = [entity for entity in block.entities if entity.contribution.authority]
    batch = Batch(
        tuple(Assessment(e.link, Verdict.UNDECIDED, None, wording.NOT_EXAMINED) for e in linked),
        labels=labels_of(Block(tuple(linked), block.authorities)),
    )
    return _selected(obey(batch, settings.decided), settings)
