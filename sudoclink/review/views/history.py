"""The journal for the page, one gesture a line, the latest first."""

from itertools import groupby
from operator import attrgetter

from sudoclink.decisions import Action, Decision, Undo
from sudoclink.namespaces import SAME_AS
from sudoclink.review.queue import PAGE_SIZE
from sudoclink.review.session import Session
from sudoclink.review.views import View
from sudoclink.review.views.findings import decision_view, labels_of
from sudoclink.verdict.symbolic import bare_name

_DECISIONS_LISTED = 20


def history_view(session: Session, offset: int) -> View:
    entries = session.refresh()
    undone = {entry.decision: entry for entry in entries if isinstance(entry, Undo)}
    in_force = {decision.iri for decision in session.settled.decisions}
    decisions = [entry for entry in entries if isinstance(entry, Decision)]
    gestures = [list(group) for _, group in groupby(decisions, attrgetter("time", "reviewer"))]
    shown = gestures[::-1][offset : offset + PAGE_SIZE]

    listed = [decision for gesture in shown for decision in gesture[:_DECISIONS_LISTED]]
    links = [link for one in listed for link in (one.link, one.replacement) if link]
    merged = [link.subject for link in links if link.predicate == SAME_AS]
    documents = [link.subject for link in links if link.predicate != SAME_AS]
    session.learn_labels(documents, [*merged, *(link.object for link in links)])

    def described(decision: Decision) -> View:
        undo = undone.get(decision.iri)
        state = "undone" if undo else "standing" if decision.iri in in_force else "superseded"
        return (decision_view(session, decision) or {}) | {"state": state}

    return {
        "offset": offset,
        "total": len(gestures),
        "standing": len(session.settled.decisions),
        "gestures": [
            {
                "decisions": list(map(described, gesture[:_DECISIONS_LISTED])),
                "size": len(gesture),
                "undoable": [one.iri for one in gesture if one.iri not in undone],
                "names": _names(session, gesture),
            }
            for gesture in shown
        ],
        "labels": labels_of((term for link in links for term in link), session.labels),
    }


def _names(session: Session, gesture: list[Decision]) -> list[str]:
    """The names to audit again when the gesture is undone."""
    with session.queue() as queue:
        authorities = [
            one.link.object
            for one in gesture
            if one.link.predicate != SAME_AS
            or (
                one.action in (Action.MERGE, Action.REJECT)
                and queue.about_authority(one.link.object)
            )
        ]
    return sorted({bare_name(label) for label in labels_of(authorities, session.labels).values()})
