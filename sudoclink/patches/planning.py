"""From findings and decisions to an update and its undo. Nothing is changed here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sudoclink.catalogue import CatalogueReader
from sudoclink.catalogue.profiles import ProfileLike
from sudoclink.decisions import Decision
from sudoclink.errors import InputError
from sudoclink.findings import Findings
from sudoclink.findings.syntax import is_iri
from sudoclink.namespaces import SAME_AS
from sudoclink.patches.excerpt import Excerpt
from sudoclink.patches.identity_links import repair_identities
from sudoclink.patches.ledger import Ledger
from sudoclink.patches.records import RecordPlanner
from sudoclink.patches.repairs import Outcome, Repair, Status
from sudoclink.patches.script import Script
from sudoclink.patches.selection import select
from sudoclink.progress import SILENT, Progress
from sudoclink.store import Source
from sudoclink.store.query import iri

_MINTED = "urn:sudoclink:authority:"


@dataclass(frozen=True)
class Patch:
    update: Script
    undo: Script
    outcomes: tuple[Outcome, ...]
    """What became of each repair that was accepted or sure enough."""

    def having(self, status: Status) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.status is status]


def plan_patch(
    findings: Findings,
    source: Source,
    *,
    decisions: Sequence[Decision] = (),
    min_confidence: float | None = None,
    profile: ProfileLike | None = None,
    authority_base: str | None = None,
    default_graph: str | None = None,
    progress: Progress = SILENT,
) -> Patch:
    """Prepare the repairs that were decided, and those of at least `min_confidence`.

    New authorities get IRIs that begin with `authority_base`. With `default_graph`, the update
    looks in that named graph for the triples that the source holds outside any.
    """
    check_settings(min_confidence, authority_base, default_graph)
    selection = select(findings, decisions, min_confidence)
    repairs = list(dict.fromkeys(_renamed(one, authority_base) for one in selection.repairs))
    predicates = {SAME_AS}
    if findings.run.job == "sameas":
        predicates |= {found.link.predicate for found in findings.assessments}
    identities = [one for one in repairs if one.old and one.old.predicate in predicates]
    others = [one for one in repairs if not (one.old and one.old.predicate in predicates)]

    excerpt = Excerpt()
    ledger = Ledger(excerpt)
    outcomes = list(repair_identities(identities, source, excerpt, ledger))
    if others:
        reader = CatalogueReader(source, profile or findings.run.settings.get("profile"))
        planner = RecordPlanner(findings, source, reader, excerpt, ledger, progress)
        outcomes += planner.plan(others, selection.denied)
    left_out = [
        f"Left out ({status}): {repair}: {reason}."
        for repair, status, reason in outcomes
        if status in (Status.STALE, Status.REFUSED)
    ]
    scripts = ledger.close(iri(default_graph) if default_graph else None, left_out)
    patch = Patch(*scripts, tuple(outcomes))
    planned = (outcome.repair for outcome in patch.having(Status.PLANNED))
    if any(one.new and one.new.object.startswith(_MINTED) for one in planned):
        progress.warn(
            f"New authorities keep the provisional IRIs of the findings ({_MINTED}…). "
            "Choose your own with --authority-base."
        )
    return patch


def check_settings(
    min_confidence: float | None, authority_base: str | None, default_graph: str | None
) -> None:
    if min_confidence is not None and not 0 <= min_confidence <= 1:
        raise InputError(f"--min-confidence must be from 0 to 1, not {min_confidence}.")
    for option, value in (("authority-base", authority_base), ("default-graph", default_graph)):
        if value is not None and not is_iri(value):
            raise InputError(f"--{option} takes an absolute IRI, not `{value}`.")


def _renamed(repair: Repair, base: str | None) -> Repair:
    """The same person gets the same IRI in every run, so that later repairs find them."""
    if base is None or repair.new is None or not repair.new.object.startswith(_MINTED):
        return repair
    if base[-1].isalnum():
        base += "/"
    target = base + repair.new.object.removeprefix(_MINTED)
    return replace(repair, new=repair.new._replace(object=target))
