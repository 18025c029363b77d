"""Findings for the page: a line of the queue, and one finding in full."""

from collections.abc import Iterable, Mapping

from sudoclink.decisions import Action, Decision
from sudoclink.errors import InputError
from sudoclink.findings import Assessment, Proposal, ProposalKind
from sudoclink.findings.views import FLAGGED
from sudoclink.review.gestures import Draft
from sudoclink.review.items import Item, Key
from sudoclink.review.queue import Filters, folded
from sudoclink.review.session import Session
from sudoclink.review.views import View
from sudoclink.verdict.symbolic import bare_name

_NAMES_LISTED = 60


def queue_view(session: Session, filters: Filters) -> View:
    session.refresh()
    with session.queue() as queue:
        page = queue.page(filters)
        lines = [summary(session, item) | {"status": queue.status(item)} for item in page.items]
    mentioned = [term for item in page.items for term in item.finding.link]
    return page._asdict() | {"items": lines, "labels": labels_of(mentioned, session.labels)}


def names_view(session: Session, text: str) -> View:
    """The names that have findings to review, the most first."""
    session.refresh()
    with session.queue() as queue:
        waiting = queue.open_by_authority()
    counts: dict[str, int] = {}
    for authority, count in waiting.items():
        if name := bare_name(session.labels.get(authority, "")):
            counts[name] = counts.get(name, 0) + count
    words = folded(text).replace(",", " ").split()
    found = list(counts.items())
    for word in words:
        found = [pair for pair in found if word in folded(pair[0])]
    found.sort(key=lambda pair: (-pair[1], pair[0]))
    return {"names": found[:_NAMES_LISTED], "total": len(found)}


def summary(session: Session, item: Item) -> View:
    finding = item.finding
    is_proposal = isinstance(finding, Proposal)
    return {
        "is_proposal": is_proposal,
        "link": finding.link,
        "kind": item.kind,
        "verdict": item.verdict,
        "likelihood": item.likelihood,
        "written": finding.name if isinstance(finding, Proposal) else "",
        "decision": decision_view(session, session.settled.about(finding)),
    }


def finding_view(session: Session, key: Key, name: str) -> View:
    """A finding of the queue, or with `name`, of that name's latest audit."""
    labels: Mapping[str, str] = {}
    with session.queue() as queue:
        item, fellows = queue.find(key), queue.about_authority(key[1].object)
        status = queue.status(item) if item else "open"
        fellows = [fellow for fellow in fellows if queue.status(fellow) == "open"]
    if name:
        subset = session.names.as_shown(name, session.settled)
        labels, fellows, status = subset.audit.batch.labels, list(subset.items.values()), "open"
        # Once decided, a link is judged by that alone; the queue still has the evidence.
        if item is None or not session.settled.about(item.finding):
            item = subset.items.get(key)
    if item is None:
        raise InputError("This finding is no longer there. Reload the page.")
    item = item.whole()
    finding, decision = item.finding, session.settled.about(item.finding)
    repairs = finding.repairs if isinstance(finding, Assessment) else ()
    mentioned = [*item.resources(), *(decision.affirmed or () if decision else ())]
    known = labels_of(mentioned, session.labels) | labels_of(mentioned, labels)
    return summary(session, item) | {
        "status": status,
        "name": bare_name(known.get(finding.link.object, "")) if item.job == "audit" else "",
        "comment": finding.comment,
        "evidence": finding.evidence,
        "repairs": [_repair(session, repair, fellows) for repair in repairs],
        "accept": [accepting(finding)] if isinstance(finding, Proposal) else [],
        "labels": known,
    }


def _repair(session: Session, repair: Proposal, fellows: Iterable[Item]) -> View:
    rejection = session.settled.by_link.get(repair.link)
    is_rejected = rejection is not None and rejection.action is Action.REJECT
    fellows = fellows if repair.kind is ProposalKind.NEW_AUTHORITY else ()
    companions = [
        accepting(found.repairs[0])
        for found in (fellow.whole().finding for fellow in fellows)
        if isinstance(found, Assessment) and found.verdict in FLAGGED and found.repairs
        if found.repairs[0].link.object == repair.link.object and found.link != repair.replaces
        if not session.settled.about(found) and found.repairs[0].link not in session.settled.by_link
    ]
    return {
        "kind": repair.kind,
        "link": repair.link,
        "heading": repair.name,
        "confidence": repair.confidence,
        "comment": repair.comment,
        "evidence": repair.evidence,
        "accept": [accepting(repair)],
        "companions": companions,
        "rejection": decision_view(session, rejection if is_rejected else None),
    }


def accepting(proposal: Proposal) -> Draft:
    return Draft.of(Decision.accepting(proposal))


def decision_view(session: Session, decision: Decision | None) -> View | None:
    if decision is None:
        return None
    return {
        "iri": decision.iri,
        "action": decision.action,
        "link": decision.link,
        "replacement": decision.replacement,
        "heading": decision.heading,
        "note": decision.note,
        "reviewer": decision.reviewer,
        "time": decision.time,
        "can_undo": decision.iri not in session.obeyed,
    }


def labels_of(iris: Iterable[str], labels: Mapping[str, str]) -> dict[str, str]:
    return {iri: labels[iri] for iri in iris if labels.get(iri)}
