"""The published partition method on one block, with no statistics."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from sudoclink.catalogue.model import Authority, ContextualEntity
from sudoclink.catalogue.names import any_compatible
from sudoclink.catalogue.sources import cites
from sudoclink.criteria import Criteria
from sudoclink.findings.model import Assessment, Batch, Evidence, Proposal, ProposalKind, Verdict
from sudoclink.namespaces import SAME_AS
from sudoclink.partition import Algorithm, CriteriaGraph, Semantics, solve
from sudoclink.partition.labels import canonical, join
from sudoclink.terms import Link, Text, mint
from sudoclink.verdict import published_wording as wording
from sudoclink.verdict.conflicts import describe_conflicts
from sudoclink.verdict.published_agreement import Agreement
from sudoclink.verdict.published_outcome import Outcome
from sudoclink.verdict.symbolic import SymbolicEvidence, name_document

SOURCE_CONFIDENCE = 0.95
UNDECIDED_CONFIDENCE = 0.7
OPEN_CONFIDENCE = 0.5
UNSUPPORTED_CONFIDENCE = 0.2


def judge_block(
    entities: Sequence[ContextualEntity],
    graph: CriteriaGraph,
    criteria: Criteria,
    authorities: Mapping[str, Authority],
    *,
    semantics: Semantics = "local",
    algorithm: Algorithm = "advanced",
) -> Batch:
    """Assess every link of a block. Node i of the graph is `entities[i]`.

    `authorities` are the block's own, by IRI, those that have no link included.
    """
    solution = solve(graph, semantics)
    conflicts = describe_conflicts(solution.conflicts, entities, criteria)
    contradictions = {
        node: conflict.comment
        for chain, conflict in zip(solution.conflicts, conflicts, strict=True)
        for node in chain.nodes
    }
    judge = _Judge(entities, graph, criteria, authorities, Agreement(entities, solution, algorithm))
    assessments = tuple(
        judge.assess(node, contradictions.get(node)) for node in range(len(entities))
    )
    labels = {entity.document.iri: entity.document.title for entity in entities} | judge.headings
    return Batch(
        assessments,
        tuple(judge.merges()),
        conflicts,
        {iri: label for iri, label in labels.items() if label},
    )


class _Destination(NamedTuple):
    """Where the links of one repaired class belong."""

    kind: ProposalKind
    authority: str
    advice: Text
    anchor: int
    """The link that ties the class to that authority."""
    name: str = ""


class _Judge:
    def __init__(
        self,
        entities: Sequence[ContextualEntity],
        graph: CriteriaGraph,
        criteria: Criteria,
        authorities: Mapping[str, Authority],
        agreement: Agreement,
    ) -> None:
        self._entities, self._criteria, self._agreement = entities, criteria, agreement
        self._outcome = outcome = agreement.chosen
        self._edges = SymbolicEvidence(entities, graph, criteria)
        self._members: dict[int, list[int]] = defaultdict(list)
        self._links: dict[str, list[int]] = defaultdict(list)
        self._kept: dict[str, list[int]] = defaultdict(list)
        self.headings: dict[str, str] = {}
        for node, (entity, label) in enumerate(zip(entities, outcome.labels, strict=True)):
            iri = entity.contribution.authority
            self.headings[iri] = entity.contribution.name
            self._members[label].append(node)
            self._links[iri].append(node)
            if outcome.home[iri] == label:
                self._kept[iri].append(node)
        self._unused = [authorities[iri] for iri in sorted(authorities.keys() - self._links.keys())]
        self._destinations: dict[int, _Destination] = {}

    @cached_property
    def _crucial(self) -> SymbolicEvidence:
        graph = self._agreement.target.crucial_graph()
        return SymbolicEvidence(self._entities, graph, self._criteria)

    @cached_property
    def _bonds(self) -> list[int]:
        """Groups tied by crucial edges or by a kept authority. Between them lies no evidence."""
        kept = list(range(len(self._entities)))
        for nodes in self._kept.values():
            for node in nodes:
                kept[node] = nodes[0]
        bonds: list[int] = join(
            canonical(kept, len(kept)), self._agreement.target.reference
        ).tolist()
        return bonds

    def _heading(self, authority: str) -> str:
        return self.headings[authority] or authority

    def assess(self, node: int, contradiction: Text | None) -> Assessment:
        entity = self._entities[node]
        confidence = self._agreement.confidence(lambda outcome: outcome.stays[node])
        if self._outcome.home[entity.contribution.authority] == self._outcome.labels[node]:
            assessment = self._assess_kept(node, confidence)
        else:
            assessment = self._assess_moved(node, confidence)
        if contradiction and not entity.is_source:
            return replace(
                assessment,
                verdict=Verdict.DOUBTFUL,
                confidence=min(confidence, OPEN_CONFIDENCE),
                comment=contradiction,
            )
        return assessment

    def _assess_kept(self, node: int, confidence: float) -> Assessment:
        entity = self._entities[node]
        link, heading = entity.link, self._heading(entity.contribution.authority)
        classmates = self._members[self._outcome.labels[node]]
        support = self._edges.of_link(node, classmates, side="closeness")
        against = self._edges.of_link(node, self._links[link.object], side="farness")
        if entity.is_source:
            verdict, reason = Verdict.VALID, wording.is_source(heading)
            confidence = SOURCE_CONFIDENCE
        elif self._agreement.share(lambda outcome: outcome.stays[node]) <= 0.5:
            verdict, reason = Verdict.DOUBTFUL, _with_first(wording.disputed(heading), against)
        elif support:
            verdict, reason = Verdict.VALID, _with_first(wording.fits(heading), support)
        else:
            verdict, reason = Verdict.UNDECIDED, wording.no_evidence(heading)
            confidence = min(confidence, UNDECIDED_CONFIDENCE)
        return Assessment(link, verdict, confidence, reason, support + against)

    def _assess_moved(self, node: int, confidence: float) -> Assessment:
        link, label = self._entities[node].link, self._outcome.labels[node]
        heading, destination = self._heading(link.object), self._destination(label)
        home = self._members[self._outcome.home[link.object]]
        against = self._crucial.of_link(
            node, self._kept[link.object], side="farness"
        ) or self._crucial.of_link(node, home, side="farness")
        # An edge to the new authority's own documents says more than one to a fellow traveller.
        pull = self._crucial.of_link(
            node, self._kept.get(destination.authority, []), destination.authority, side="closeness"
        ) or self._crucial.of_link(
            node, self._members[label], destination.authority, side="closeness"
        )
        if self._outcome.stays[node] > 0:
            verdict, claim = Verdict.DOUBTFUL, wording.disputed(heading)
        elif against or self._is_carried(node, home):
            verdict, claim = Verdict.INVALID, wording.does_not_fit(heading)
        else:
            verdict, claim = Verdict.DOUBTFUL, wording.left_behind(heading)
            confidence = max(confidence, OPEN_CONFIDENCE)
        return Assessment(
            link,
            verdict,
            confidence,
            _with_first(claim, against, pull),
            against + pull,
            (self._repair(node, destination, pull, 1 - confidence),),
        )

    def _is_carried(self, node: int, home: Sequence[int]) -> bool:
        """Whether it is tied to another authority, or to a link that cannot join its own."""
        bond, label = self._bonds[node], self._outcome.labels[node]
        return any(
            self._entities[mate].contribution.authority == self._outcome.keeper.get(label)
            or self._crucial.of_link(mate, home, limit=1, side="farness")
            for mate in self._members[label]
            if self._bonds[mate] == bond
        )

    def _repair(
        self, node: int, destination: _Destination, pull: tuple[Evidence, ...], ceiling: float
    ) -> Proposal:
        link = self._entities[node].link
        keeper = self._outcome.keeper.get(self._outcome.labels[node])

        def agrees(outcome: Outcome) -> float:
            is_same = outcome.keeper.get(outcome.labels[node]) == keeper
            return is_same * (1 - outcome.stays[node])

        confidence = min(self._agreement.confidence(agrees), round(ceiling, 3))
        advice = destination.advice
        if self._bonds[node] != self._bonds[destination.anchor]:
            confidence = min(confidence, UNSUPPORTED_CONFIDENCE)
            advice = wording.joined(advice, wording.UNSUPPORTED)
        moved = link._replace(object=destination.authority)
        return Proposal(destination.kind, moved, confidence, advice, pull, destination.name, link)

    def _destination(self, label: int) -> _Destination:
        if label not in self._destinations:
            nodes = self._members[label]
            if keeper := self._outcome.keeper.get(label):
                advice = wording.relink(self._heading(keeper), keeper)
                found = _Destination(ProposalKind.RELINK, keeper, advice, self._kept[keeper][0])
            else:
                found = self._unused_authority(nodes) or self._new_authority(nodes)
            self._destinations[label] = found
        return self._destinations[label]

    def _unused_authority(self, nodes: Sequence[int]) -> _Destination | None:
        """An authority with no link is a candidate only when its note cites one of these."""
        for authority in self._unused:
            for node in nodes:
                document = self._entities[node].document
                if any(cites(citation, document) for citation in authority.citations) and all(
                    any_compatible(authority.names, self._entities[other].names) for other in nodes
                ):
                    self._unused.remove(authority)
                    self.headings[authority.iri] = authority.heading
                    advice = wording.joined(
                        wording.relink(self._heading(authority.iri), authority.iri),
                        wording.cited_by(name_document(document)),
                    )
                    return _Destination(ProposalKind.RELINK, authority.iri, advice, node)
        return None

    def _new_authority(self, nodes: Sequence[int]) -> _Destination:
        ((anchor, _),) = Counter(self._bonds[node] for node in nodes).most_common(1)
        founder = next(self._entities[node] for node in nodes if self._bonds[node] == anchor)
        iri = mint("authority", *founder.link)
        name = _bare_name(founder.contribution.name)
        self.headings[iri] = name
        advice = wording.create(self._heading(founder.contribution.authority), len(nodes))
        return _Destination(ProposalKind.NEW_AUTHORITY, iri, advice, anchor, name)

    def merges(self) -> Iterator[Proposal]:
        for duplicate, label in sorted(self._outcome.home.items()):
            if (keeper := self._outcome.keeper[label]) != duplicate:
                yield self._merge(duplicate, keeper)

    def _merge(self, duplicate: str, keeper: str) -> Proposal:
        confidence = self._agreement.confidence(
            lambda outcome: outcome.home[duplicate] == outcome.home[keeper]
        )
        own = self._kept[duplicate]
        others = sorted(set(self._members[self._outcome.home[keeper]]) - set(own))
        searches = (
            (node, self._crucial.of_link(node, members, keeper, side="closeness"))
            for members in (self._kept[keeper], others)
            for node in own
        )
        node, evidence = next((found for found in searches if found[1]), (own[0], ()))
        advice = wording.merge(self._heading(duplicate), self._heading(keeper), keeper)
        if evidence:
            document = wording.under_it(name_document(self._entities[node].document))
            advice = wording.joined(advice, document, evidence[0].comment)
        if self._bonds[node] != self._bonds[self._kept[keeper][0]]:
            confidence = min(confidence, UNSUPPORTED_CONFIDENCE)
            advice = wording.joined(advice, wording.UNSUPPORTED)
        link = Link(duplicate, SAME_AS, keeper)
        return Proposal(ProposalKind.MERGE, link, confidence, advice, evidence)


def _with_first(claim: Text, *lists: Sequence[Evidence]) -> Text:
    return wording.joined(claim, *(evidence[0].comment for evidence in lists if evidence))


def _bare_name(heading: str) -> str:
    """A namesake shares the name, but not the dates and qualifiers that follow it."""
    return re.split(r"\s*\(|,?\s+\d", heading, maxsplit=1)[0] or heading
