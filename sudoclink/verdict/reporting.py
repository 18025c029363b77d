"""Turns a resolved batch into assessments and proposals, each with its reasons."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from sudoclink.arrays import Ints
from sudoclink.findings.model import Assessment, Batch, Conflict, Evidence, Proposal, ProposalKind
from sudoclink.terms import Link, Text, mint
from sudoclink.verdict import wording
from sudoclink.verdict.grading import (
    DOUBTFUL,
    DOUBTFUL_BELOW,
    INVALID,
    LEAST_MISSING_LINK,
    UNDECIDED,
    VERDICTS,
    Grades,
)
from sudoclink.verdict.merge_report import merge_proposals
from sudoclink.verdict.newcomers import found_people
from sudoclink.verdict.resolution import Resolution
from sudoclink.verdict.settings import Settings
from sudoclink.verdict.symbolic import bare_name, name_document
from sudoclink.verdict.weighing import Weighing, strength
from sudoclink.verdict.witnesses import symbolic_evidence

_NOT_A_REASON = frozenset({"prior", "rule", "likeness", "role"})
_LEAST_REASON = 0.2


def _reasons(evidence: Sequence[Evidence], sign: str, most: int) -> list[Text]:
    """The weightiest sentences on one side. A criterion's own words replace our "rule"."""
    wanted = (sign, "always" if sign == "+" else "never")
    same_side = [found for found in evidence if found.value.startswith(wanted)]
    edges = [found for found in same_side if found.weight is None]
    weighed = [e for e in same_side if abs(e.weight or 0) >= _LEAST_REASON]
    weighed = [found for found in weighed if found.criterion not in _NOT_A_REASON]
    leads = any(e.criterion == "rule" or e.value == wanted[1] for e in same_side)
    ordered = edges[:1] + weighed if leads else weighed + edges
    if sign == "+":
        # Half a catalogue may share a language, which would convince no reader.
        ordered.sort(key=lambda found: found.criterion == "language")
    return [found.comment for found in ordered[:most]]


def _surest_of_each(proposals: Iterable[Proposal]) -> Iterable[Proposal]:
    """Two names on a document may point to one authority, but a link is one finding."""
    surest: dict[Link, Proposal] = {}
    for found in proposals:
        if found.confidence > surest.setdefault(found.link, found).confidence:
            surest[found.link] = found
    return surest.values()


class Reporter:
    def __init__(self, resolution: Resolution, settings: Settings) -> None:
        self._resolution, self._settings = resolution, settings
        self._options = resolution.beliefs.options
        self._table = self._options.claims.table
        self._weighing = Weighing(resolution.beliefs)
        self._grades = Grades(resolution, self._weighing.supported, settings.decided)
        self._edges: dict[tuple[int, int], list[Evidence]] = {}
        self._founders: dict[int, int] = {}
        self._editions: defaultdict[int, list[int]] = defaultdict(list)
        self._new_links: Counter[int] = Counter()

    def batch(self, conflicts: tuple[Conflict, ...]) -> Batch:
        grades, options, table = self._grades, self._options, self._table
        flagged = grades.linked & (grades.verdict <= DOUBTFUL)
        reported = grades.linked if self._settings.everything else flagged
        shown = np.flatnonzero(reported).tolist()
        best = grades.best()
        # Copying another edition's doubtful link would breed one more error.
        least = np.where(options.linked[best], DOUBTFUL_BELOW, LEAST_MISSING_LINK)
        missing = np.flatnonzero(
            ~grades.linked
            & ~options.other[best]
            & (grades.chance[best] >= least)
            & (self._weighing.supported | options.linked)[best]
        ).tolist()
        wanted = [(entity, int(grades.own[entity])) for entity in shown]
        wanted += [(entity, int(best[entity])) for entity in missing]
        wanted += [(entity, option) for entity in shown for option in grades.alternatives(entity)]
        self._edges = symbolic_evidence(
            self._resolution,
            [(e, int(options.person[option])) for e, option in wanted if not options.other[option]],
            self._settings.criteria,
        )
        self._prepare(np.flatnonzero(flagged).tolist())

        links = (self._missing_link(entity, int(best[entity])) for entity in missing)
        merges = merge_proposals(self._resolution.beliefs, self._settings.decided)
        counts = np.bincount(grades.verdict[grades.linked & ~reported], minlength=len(VERDICTS))
        labels = {entity.document.iri: entity.document.title for entity in table.entities}
        labels |= {authority.iri: authority.heading for authority in table.authorities}
        return Batch(
            tuple(map(self._assess, shown)),
            (*merges, *_surest_of_each(links)),
            conflicts,
            {iri: label for iri, label in labels.items() if label},
            {verdict: n for verdict, n in zip(VERDICTS, counts.tolist(), strict=True) if n},
        )

    def verdicts_by_block(self) -> Ints:
        """How many links of each block have each verdict."""
        table, grades = self._table, self._grades
        counts = np.zeros((table.work_block.max() + 1, len(VERDICTS)), np.int64)
        blocks = table.work_block[table.entity_work]
        np.add.at(counts, (blocks[grades.linked], grades.verdict[grades.linked]), 1)
        return counts

    def _prepare(self, flagged: Sequence[int]) -> None:
        """Finds who the missing people are, and which links are editions of a flagged one."""
        table, grades, other = self._table, self._grades, self._options.other
        works = table.entity_work[list(flagged)]
        for entity in np.flatnonzero(np.isin(table.entity_work, works) & grades.linked).tolist():
            self._editions[int(table.entity_work[entity])].append(entity)
        orphans = table.entity_work[[e for e in flagged if other[grades.alternatives(e)[0]]]]
        clusters = self._resolution.beliefs.clusters
        self._founders = found_people(table, np.unique(orphans), clusters, self._settings)
        self._new_links.update(self._founders[work] for work in orphans.tolist())

    def _heading(self, person: int) -> str:
        authority = self._table.authorities[person]
        return authority.heading or authority.iri

    def _evidence(self, entity: int, option: int, *, own: bool = False) -> tuple[Evidence, ...]:
        person = int(self._options.person[option])
        candidate = None if own else self._table.authorities[person].iri
        edges = [replace(edge, candidate=candidate) for edge in self._edges[entity, person]]
        return *self._weighing.of(option, entity, candidate), *edges

    def _assess(self, position: int) -> Assessment:
        grades = self._grades
        link, verdict = self._table.entities[position].link, int(grades.verdict[position])
        evidence = self._evidence(position, int(grades.own[position]), own=True)
        repairs: tuple[Proposal, ...] = ()
        if verdict <= DOUBTFUL:
            evidence = (*self._circumstances(position), *evidence)
            repairs = tuple(self._repair(position, o) for o in grades.alternatives(position))
        comment = self._comment(position, evidence, repairs)
        proposed = {repair.link.object for repair in repairs}
        for option in grades.alternatives(position):
            person = self._options.person[option]
            if person >= 0 and self._table.authorities[person].iri not in proposed:
                evidence += self._evidence(position, option)
        confidence = float(grades.confidence[position])
        return Assessment(link, VERDICTS[verdict], confidence, comment, evidence, repairs)

    def _circumstances(self, position: int) -> Iterator[Evidence]:
        table, claims = self._table, self._options.claims
        own = int(self._grades.own[position])
        winner = self._resolution.gave_way.get(own)
        if winner is not None and table.work_entity[winner] >= 0:
            other = table.entities[table.work_entity[winner]]
            comment = wording.gives_way(name_document(other.document))
            yield Evidence("consistency", "never", comment, other.link)
        confidence = self._grades.confidence[position]
        lift = round(float(np.log(max(confidence, 1e-9) / self._grades.chance[own])), 2)
        if 0 < confidence < 1 and lift >= _LEAST_REASON:
            comment = wording.may_be_duplicate(self._grades.as_duplicate[position])
            yield Evidence("possible-duplicate", strength(lift), comment, weight=lift)
        person = claims.person_of[table.entity_authority[position]]
        for edition in self._editions[int(table.entity_work[position])]:
            if claims.person_of[authority := table.entity_authority[edition]] != person:
                link = table.entities[edition].link
                comment = wording.other_edition(self._heading(authority), link.object)
                yield Evidence("same-work", "never", comment, link)
                return

    def _comment(
        self, position: int, evidence: Sequence[Evidence], repairs: Sequence[Proposal]
    ) -> Text:
        verdict = self._grades.verdict[position]
        heading = self._heading(self._table.entity_authority[position])
        if verdict == UNDECIDED:
            return wording.nothing_to_go_by(heading)
        if verdict > DOUBTFUL and self._table.entities[position].is_source:
            return wording.is_source(heading)
        if verdict > DOUBTFUL:
            return wording.joined(wording.fits(heading), *_reasons(evidence, "+", 1))
        claim = wording.does_not_fit if verdict == INVALID else wording.disputed
        sentences = [claim(heading), *_reasons(evidence, "-", 2)]
        if repairs and repairs[0].kind is ProposalKind.RELINK:
            for reason in _reasons(repairs[0].evidence, "+", 1):
                en, fr = (words[0].lower() + words[1:] for words in reason)
                sentences += [wording.FITS_NAMESAKE, Text(en, fr)]
        if (chance := self._grades.as_duplicate[position]) >= _LEAST_REASON:
            sentences.append(wording.may_be_duplicate(chance))
        return wording.joined(*sentences)

    def _repair(self, position: int, option: int) -> Proposal:
        table, chance = self._table, float(self._grades.chance[option])
        entity, person = table.entities[position], int(self._options.person[option])
        link = entity.link
        if person >= 0:
            target = table.authorities[person].iri
            advice, why = (
                wording.relink(self._heading(person), target),
                self._evidence(position, option),
            )
            moved = link._replace(object=target)
            return Proposal(ProposalKind.RELINK, moved, chance, advice, why, replaces=link)
        work = int(table.entity_work[position])
        founder = self._founders.get(work, work)
        first = table.entities[self._editions[founder][0]]
        name = bare_name(first.contribution.name)
        advice = wording.create(name, max(self._new_links[founder], 1))
        moved = link._replace(object=mint("authority", first.link.subject, first.link.object))
        return Proposal(ProposalKind.NEW_AUTHORITY, moved, chance, advice, (), name, link)

    def _missing_link(self, position: int, option: int) -> Proposal:
        entity, person = self._table.entities[position], int(self._options.person[option])
        link = entity.link._replace(object=self._table.authorities[person].iri)
        evidence, name = self._evidence(position, option), entity.contribution.name
        advice = wording.link_name(name, self._heading(person), link.object)
        comment = wording.joined(advice, *_reasons(evidence, "+", 2))
        chance = float(self._grades.chance[option])
        return Proposal(ProposalKind.MISSING_LINK, link, chance, comment, evidence, name)
