"""A finding as something to review: its kind, its urgency, and the decision that settles it."""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple, get_args

from sudoclink.decisions import Action, Decision, as_decided
from sudoclink.decisions.model import readings
from sudoclink.findings import Assessment, Batch, Proposal, ProposalKind, Verdict
from sudoclink.findings.views import FLAGGED
from sudoclink.namespaces import SAME_AS
from sudoclink.terms import Link

Finding = Assessment | Proposal
Key = tuple[bool, Link]
"""Whether a finding is a proposal, and its triple."""
Kind = Literal["link", "missing", "merge", "duplicate", "sameas"]
KINDS: tuple[Kind, ...] = get_args(Kind)


class Item(NamedTuple):
    finding: Finding
    job: str
    load: Callable[[], Finding] | None = None
    """Given when `finding` lacks its wording, its evidence and its repairs."""

    def whole(self) -> "Item":
        return self if self.load is None else Item(self.load(), self.job)

    def proposals(self) -> tuple[Proposal, ...]:
        finding = self.whole().finding
        return finding.repairs if isinstance(finding, Assessment) else (finding,)

    @property
    def key(self) -> Key:
        """A re-audit may propose one merge the other way round."""
        if isinstance(self.finding, Proposal):
            return True, min(readings(self.finding.link))
        return False, self.finding.link

    @property
    def kind(self) -> Kind:
        if isinstance(self.finding, Assessment):
            is_identity = self.job == "sameas" or self.finding.link.predicate == SAME_AS
            return "sameas" if is_identity else "link"
        if self.finding.kind is ProposalKind.MERGE:
            return "duplicate" if self.job == "duplicates" else "merge"
        return "sameas" if self.finding.link.predicate == SAME_AS else "missing"

    @property
    def verdict(self) -> Verdict | None:
        return self.finding.verdict if isinstance(self.finding, Assessment) else None

    @property
    def likelihood(self) -> float | None:
        """The probability that the catalogue is wrong here."""
        if isinstance(self.finding, Proposal):
            return self.finding.confidence
        return None if self.finding.confidence is None else 1 - self.finding.confidence

    def resources(self) -> Iterator[str]:
        """Whatever a view of it may have to name."""
        repairs = self.finding.repairs if isinstance(self.finding, Assessment) else ()
        findings: tuple[Finding, ...] = (self.finding, *repairs)
        for finding in findings:
            yield from finding.link
            for evidence in finding.evidence:
                yield from (evidence.criterion, evidence.candidate or "", *(evidence.other or ()))


def items_to_review(batch: Batch, job: str) -> list[Item]:
    flagged = [Item(found, job) for found in batch.assessments if found.verdict in FLAGGED]
    return flagged + [Item(proposal, job) for proposal in batch.proposals]


class Settled:
    """The decisions that stand, indexed for the page."""

    def __init__(self, decisions: Iterable[Decision] = ()) -> None:
        self.decisions = list(decisions)
        self.decided = as_decided(self.decisions)
        self.by_link = {decision.link: decision for decision in self.decisions}
        self.headings = {
            decision.affirmed.object: decision.heading
            for decision in self.decisions
            if decision.heading and decision.affirmed
        }
        self._successors = {
            decision.link.subject: decision.link.object
            for decision in self.decisions
            if decision.action is Action.MERGE
        }
        self._additions = {
            (decision.link.subject, decision.link.predicate, decision.name): decision
            for decision in self.decisions
            if decision.action is Action.ADD
        }

    def addition(self, link: Link, name: str) -> Decision | None:
        """The decision that links a name on a document."""
        return self._additions.get((link.subject, link.predicate, name))

    def about(self, finding: Finding) -> Decision | None:
        if isinstance(finding, Assessment):
            return self.by_link.get(finding.link)
        if finding.name and (addition := self.addition(finding.link, finding.name)):
            return addition
        return next(filter(None, map(self.by_link.get, readings(finding.link))), None)

    def survivor(self, record: str) -> str:
        """What a record is called once the merges are made."""
        while record in self._successors:
            record = self._successors[record]
        return record
