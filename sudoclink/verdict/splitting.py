"""The findings of a batch, sorted back into its blocks, which a checkpoint keeps one by one."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np

from sudoclink.arrays import Ints
from sudoclink.catalogue.columns import identity
from sudoclink.findings.model import Batch
from sudoclink.verdict.block import Block
from sudoclink.verdict.grading import VERDICTS

_Finding = TypeVar("_Finding")


def labels_of(block: Block) -> dict[str, str]:
    labels = {entity.document.iri: entity.document.title for entity in block.entities}
    labels |= {authority.iri: authority.heading for authority in block.authorities}
    return {iri: label for iri, label in labels.items() if label}


def by_block(blocks: Sequence[Block], batch: Batch, verdicts: Ints) -> list[Batch]:
    """`verdicts` counts the links of each block, those that were omitted too."""
    home = {identity(a.iri): number for number, b in enumerate(blocks) for a in b.authorities}

    def sort(
        findings: Iterable[_Finding], authority: Callable[[_Finding], str]
    ) -> dict[int, list[_Finding]]:
        found = defaultdict(list)
        for finding in findings:
            found[home[identity(authority(finding))]].append(finding)
        return found

    assessed = sort(batch.assessments, lambda found: found.link.object)
    proposed = sort(batch.proposals, lambda found: found.link.object)
    torn = sort(batch.conflicts, lambda found: found.chain[0].object)
    omitted = verdicts.copy()
    for number, shown in assessed.items():
        np.subtract.at(omitted[number], [VERDICTS.index(found.verdict) for found in shown], 1)
    with_findings = {*assessed, *proposed, *torn}
    return [
        Batch(
            tuple(assessed.get(number, ())),
            tuple(proposed.get(number, ())),
            tuple(torn.get(number, ())),
            labels_of(blocks[number]) if number in with_findings else {},
            {verdict: count for verdict, count in zip(VERDICTS, counts, strict=True) if count},
        )
        for number, counts in enumerate(omitted.tolist())
    ]
