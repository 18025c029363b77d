"""Lays librarians' decisions over findings that were reached without them."""

from dataclasses import replace

from sudoclink.findings.decided import Decided
from sudoclink.findings.model import Assessment, Batch, Proposal, ProposalKind, Verdict
from sudoclink.terms import Link
from sudoclink.verdict import wording
from sudoclink.verdict.symbolic import bare_name


def chosen_repair(link: Link, target: str, heading: str, offered: tuple[Proposal, ...]) -> Proposal:
    """The move that a librarian decided on, in the words of our own proposal if we made it."""
    for repair in offered:
        if repair.link.object == target:
            return replace(repair, confidence=1.0)
    is_new = target.startswith("urn:sudoclink:")
    return Proposal(
        ProposalKind.NEW_AUTHORITY if is_new else ProposalKind.RELINK,
        link._replace(object=target),
        1.0,
        wording.CHOSEN,
        name=bare_name(heading) if is_new else "",
        replaces=link,
    )


def obeyed(found: Assessment, decided: Decided, heading: str) -> Assessment:
    link = found.link
    repairs = tuple(repair for repair in found.repairs if repair.link not in decided.refuted)
    if link in decided.refuted:
        if link in decided.moved:
            repairs = (chosen_repair(link, decided.moved[link], heading, repairs),)
        return Assessment(link, Verdict.INVALID, 0.0, wording.REFUTED, found.evidence, repairs)
    if link in decided.confirmed:
        return Assessment(link, Verdict.VALID, 1.0, wording.CONFIRMED, found.evidence)
    return replace(found, repairs=repairs)


def obey(batch: Batch, decided: Decided) -> Batch:
    if not decided.confirmed and not decided.refuted:
        return batch
    return replace(
        batch,
        assessments=tuple(
            obeyed(found, decided, batch.labels.get(found.link.object, ""))
            for found in batch.assessments
        ),
        proposals=tuple(
            replace(found, confidence=1.0) if found.link in decided.confirmed else found
            for found in batch.proposals
            if decided.refuted.isdisjoint({found.link, Link(*reversed(found.link))})
        ),
    )
