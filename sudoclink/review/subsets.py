"""The links of one name as a graph, placed where the decisions so far put them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from sudoclink.auditing import NameAudit
from sudoclink.catalogue.model import ContextualEntity
from sudoclink.criteria import Comparison, Criteria
from sudoclink.decisions import Action, Decision
from sudoclink.errors import LimitError
from sudoclink.findings.views import FLAGGED
from sudoclink.partition import ALWAYS, CriteriaGraph
from sudoclink.partition.graph import Labels
from sudoclink.partition.labels import connect, singletons
from sudoclink.review.compromises import Compromises
from sudoclink.review.items import Finding, Item, Key, Settled

UNLINKED = "unlinked"
REMOVED = "removed"
MOST_LINKS_DRAWN = 3000


class Subset:
    """Node i of the graph is `audit.entities[i]`."""

    def __init__(
        self, audit: NameAudit, criteria: Criteria, settled: Settled, earlier: "Subset | None"
    ) -> None:
        self.audit = audit
        self.criteria = criteria
        unchanged = earlier is not None and earlier.audit.entities == audit.entities
        self._graph: CriteriaGraph | None = earlier._graph if earlier and unchanged else None
        self.settled = settled
        self.decisions = [_decision(entity, settled) for entity in audit.entities]
        self.boxes = [
            _box(entity, decision, settled)
            for entity, decision in zip(audit.entities, self.decisions, strict=True)
        ]
        self.labels = _numbered(self.boxes)
        self.is_placed = np.array([box not in (UNLINKED, REMOVED) for box in self.boxes], np.bool_)
        flagged = {found.link for found in audit.batch.assessments if found.verdict in FLAGGED}
        self.is_flagged = np.array([entity.link in flagged for entity in audit.entities], np.bool_)

    @property
    def graph(self) -> CriteriaGraph:
        if self._graph is None:
            entities = self.audit.entities
            if len(entities) > MOST_LINKS_DRAWN:
                raise LimitError(
                    f"This name has {len(entities):,} links, and the page draws at most "
                    f"{MOST_LINKS_DRAWN:,}. Give a fuller forename, or work from the queue."
                )
            self._graph = Comparison(entities, self.criteria, ignore_generic_titles=True).graph()
        return self._graph

    @cached_property
    def items(self) -> dict[Key, Item]:
        batch = self.audit.batch
        findings: tuple[Finding, ...] = (*batch.assessments, *batch.proposals)
        return {item.key: item for item in (Item(finding, "audit") for finding in findings)}

    @cached_property
    def compromises(self) -> Compromises:
        table = self.graph.table
        placed = table.select(self.is_placed[table.first] & self.is_placed[table.second])
        return Compromises(self.graph.with_edges(placed), self.labels)

    @cached_property
    def works(self) -> Labels:
        """The editions of one work in one box have the same label."""
        works = singletons(self.graph.size)
        for edges in self.graph.criteria:
            if edges.name == "title":
                together = self.labels[edges.first] == self.labels[edges.second]
                same = edges.select((edges.level == ALWAYS) & together)
                works = connect(works, same.first, same.second)
        return works


def _decision(entity: ContextualEntity, settled: Settled) -> Decision | None:
    if entity.contribution.authority:
        return settled.by_link.get(entity.link)
    return settled.addition(entity.link, entity.contribution.name)


def _box(entity: ContextualEntity, decision: Decision | None, settled: Settled) -> str:
    if decision is None or decision.action is Action.CONFIRM:
        return settled.survivor(entity.contribution.authority) or UNLINKED
    return settled.survivor(decision.affirmed.object) if decision.affirmed else REMOVED


def _numbered(boxes: Sequence[str]) -> Labels:
    """Each node's label is the first node of its box."""
    first: dict[str, int] = {}
    return np.array([first.setdefault(box, node) for node, box in enumerate(boxes)], np.int32)
