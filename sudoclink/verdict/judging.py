"""The one route from blocks to their findings. It needs no store."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from sudoclink.arrays import Flags, Ints, distinct
from sudoclink.blocking.blocks import BlockList
from sudoclink.catalogue.columns import identity
from sudoclink.catalogue.entities import Names
from sudoclink.findings.model import Assessment, Batch, Verdict
from sudoclink.findings.views import labelled
from sudoclink.findings.wording import joined
from sudoclink.signals.dossier import Dossier
from sudoclink.signals.holdings import Holdings
from sudoclink.signals.portrayal import portraits_of
from sudoclink.signals.rarity import Traits
from sudoclink.text.names import any_compatible
from sudoclink.verdict import wording
from sudoclink.verdict.consistency import make_consistent
from sudoclink.verdict.decisions import decided_links, obey
from sudoclink.verdict.draft import DOUBTFUL, INVALID, UNDECIDED, VALID, VERDICTS, Draft
from sudoclink.verdict.facts import add_evident_merges, alerted_links, mind_alerts
from sudoclink.verdict.partition_values import find_subsets
from sudoclink.verdict.pure.method import by_partition
from sudoclink.verdict.settings import Settings
from sudoclink.verdict.statistical.method import by_weighing

_Finding = TypeVar("_Finding")


class Focus(NamedTuple):
    """The part of some blocks whose findings are wanted. The blocks are judged whole."""

    names: Names = ()
    document: str = ""

    def covers(self, names: Names) -> bool:
        return not self.names or any_compatible(names, self.names)

    def blocks(self, blocks: BlockList) -> Ints:
        """Those with a credit of the document, or else with a credit and an authority of a name."""
        documents = blocks.corpus.documents
        if self.document:
            rows = documents.column("iri").array(self._is_document)[documents.credit_document]
            return distinct(blocks.entity_block[rows[blocks.credits]])
        named = blocks.take(
            holding := distinct(
                blocks.authority_block[blocks.authorities.column("names").array(self.covers)]
            )
        )
        return holding[distinct(named.entity_block[self.entities(named)])]

    def _is_document(self, iri: str) -> bool:
        return identity(iri) == identity(self.document)

    def entities(self, blocks: BlockList) -> Flags:
        if self.document:
            return blocks.entities.column("iri").array(self._is_document)
        return blocks.entities.names.array(self.covers)


EVERYTHING = Focus()


@dataclass(frozen=True)
class Judgement:
    dossier: Dossier
    draft: Draft
    is_wanted: Flags
    """By entity."""
    batches: list[Batch]
    """By block."""


def judge(
    blocks: BlockList, traits: Traits, settings: Settings, focus: Focus = EVERYTHING
) -> Judgement:
    """A block's findings do not depend on the blocks that it is judged with.

    Either all of them are examined, or none is.
    """
    dossier = Dossier(
        blocks, traits, settings.criteria, settings.decided, settings.method == "partition"
    )
    is_wanted, is_linked = focus.entities(blocks), blocks.entity_authority >= 0
    shown = is_linked & ((is_wanted & settings.everything) | decided_links(dossier))
    shown |= is_linked & alerted_links(dossier)
    if not blocks.is_examined.all():
        draft = _unexamined(dossier, shown)
        mind_alerts(draft, dossier)
    else:
        draft = (by_partition if settings.method == "partition" else by_weighing)(
            dossier, settings, shown
        )
        mind_alerts(draft, dossier)
        add_evident_merges(draft, dossier)
        make_consistent(draft, dossier)
        _mind_separation(draft, blocks)
    obey(draft, dossier)
    if blocks.is_examined.all():
        draft.subsets = list(find_subsets(draft, dossier))
    return Judgement(
        dossier, draft, is_wanted, _by_block(draft, dossier, settings, is_wanted, focus)
    )


def _unexamined(dossier: Dossier, shown: Flags) -> Draft:
    draft = Draft(np.full(len(shown), UNDECIDED))
    for entity in np.flatnonzero(shown).tolist():
        link = dossier.entities[entity].link
        draft.assess(entity, Assessment(link, Verdict.UNDECIDED, None, wording.NOT_EXAMINED))
    return draft


def _mind_separation(draft: Draft, blocks: BlockList) -> None:
    """A link that did not meet all its rivals is never valid."""
    cut_off = np.append(blocks.is_separated, False)[blocks.entity_authority] & (
        draft.verdicts == VALID
    )
    draft.verdicts[cut_off] = UNDECIDED
    for entity in draft.assessments.keys() & set(np.flatnonzero(cut_off).tolist()):
        found = draft.assessments[entity]
        comment = joined([wording.PARTLY_EXAMINED, found.comment])
        draft.assess(entity, replace(found, verdict=Verdict.UNDECIDED, comment=comment))


def _by_block(
    draft: Draft, dossier: Dossier, settings: Settings, is_wanted: Flags, focus: Focus
) -> list[Batch]:
    blocks, names = dossier.blocks, dossier.authorities.column("names")

    def sort(findings: Iterable[tuple[int, _Finding]]) -> defaultdict[int, list[_Finding]]:
        found = defaultdict(list)
        for entity, finding in sorted(findings, key=lambda pair: pair[0]):
            if is_wanted[entity]:
                found[int(blocks.entity_block[entity])].append(finding)
        return found

    is_kept = settings.everything | (draft.verdicts <= DOUBTFUL)
    assessed = sort(
        (entity, found) for entity, found in draft.assessments.items() if is_kept[entity]
    )
    proposed, conflicts = sort(draft.missing_links.items()), sort(draft.conflicts)
    wanted = (
        {
            iri
            for iri, own in zip(dossier.authorities.column("iri"), names, strict=True)
            if focus.covers(own)
        }
        if draft.merges
        else set()
    )
    for authority, merge in sorted(draft.merges.items()):
        if not wanted.isdisjoint(merge.link):
            proposed[int(blocks.authority_block[authority])].append(merge)
    subsets = sort(
        (own[is_wanted[own].argmax()], found) for own, found in draft.subsets if len(own)
    )
    counted = is_wanted & ~is_kept & (blocks.entity_authority >= 0)
    slots = blocks.entity_block[counted] * len(VERDICTS) + draft.verdicts[counted]
    counts = np.bincount(slots, minlength=len(blocks) * len(VERDICTS)).reshape(len(blocks), -1)
    batches = list(map(_only_counted, map(tuple, counts.tolist())))
    with_findings = sorted({*assessed, *proposed, *conflicts, *subsets})
    labels = _labels(dossier, with_findings) if with_findings else {}
    for block in with_findings:
        findings = tuple(assessed[block]), tuple(proposed[block]), tuple(conflicts[block])
        batch = Batch(*findings, omitted=batches[block].omitted, subsets=tuple(subsets[block]))
        batches[block] = labelled(batch, labels)
    mentioned = {iri for block in with_findings for iri in _judged(batches[block])}
    portraits = portraits_of(Holdings.of(dossier, draft.verdicts == INVALID), mentioned)
    for block in with_findings:
        if own := {iri: portraits[iri] for iri in batches[block].labels if iri in portraits}:
            batches[block] = replace(batches[block], portraits=own)
    return batches


def _judged(batch: Batch) -> Iterator[str]:
    """The authorities that a finding is about, or that it weighs."""
    for found in batch.assessments:
        yield found.link.object
        yield from (repair.link.object for repair in found.repairs)
        yield from {piece.candidate for piece in found.evidence if piece.candidate}
    for proposal in batch.proposals:
        yield from proposal.link


@lru_cache(maxsize=1 << 12)
def _only_counted(counts: tuple[int, ...]) -> Batch:
    return Batch(omitted={verdict: n for verdict, n in zip(VERDICTS, counts, strict=True) if n})


def _labels(dossier: Dossier, blocks: list[int]) -> dict[str, str]:
    """Of all that the findings of some blocks may mention."""
    documents, authorities = dossier.entities.documents, dossier.authorities
    rows = dossier.entities.document[np.isin(dossier.blocks.entity_block, blocks)]
    labels = dict(zip(*(documents.column(f).take(rows) for f in ("iri", "title")), strict=True))
    labels |= {a.instead: a.name for own in dossier.alerts.values() for a in own if a.instead}
    return labels | dict(zip(*(authorities.column(f) for f in ("iri", "heading")), strict=True))
