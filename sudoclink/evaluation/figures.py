"""The figures of a run against a checked sample. The positive class is "wrong link"."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

from sudoclink.evaluation.sample import Checked, Label
from sudoclink.findings import Assessment, Findings, ProposalKind, Verdict

ACCEPTED_FROM = 0.5
SURE_UP_TO = 0.1
_BANDS = (0.0, 0.1, 0.3, 0.5, 0.8, 0.95, 1.0)


class Band(NamedTuple):
    """A row of the reliability table. With honest confidence, `right` is near `confidence`."""

    low: float
    high: float
    links: int
    confidence: float
    right: float


class CriterionAccuracy(NamedTuple):
    criterion: str
    supports: int
    """On how many links it speaks for the linked authority."""
    right_when_supporting: float | None
    opposes: int
    wrong_when_opposing: float | None


@dataclass(frozen=True, slots=True)
class Evaluation:
    figures: dict[str, float | None]
    """None when there is nothing to count."""
    reliability: tuple[Band, ...]
    criteria: tuple[CriterionAccuracy, ...]


class _Case(NamedTuple):
    truth: Checked
    found: Assessment | None

    @property
    def wrong(self) -> bool:
        return self.truth.label is Label.WRONG

    @property
    def confidence(self) -> float:
        return 1.0 if self.found is None or self.found.confidence is None else self.found.confidence

    def is_called(self, *verdicts: Verdict) -> bool:
        return self.found is not None and self.found.verdict in verdicts

    @property
    def is_repaired(self) -> bool:
        repair = self.found.repairs[0] if self.found and self.found.repairs else None
        if self.truth.correct:
            return repair is not None and repair.link.object in self.truth.correct
        return repair is None or repair.kind is not ProposalKind.RELINK

    @property
    def destination(self) -> str:
        if self.found is None or self.found.verdict is not Verdict.INVALID:
            return self.truth.object
        return self.found.repairs[0].link.object if self.found.repairs else self.truth.subject


def _share(flags: Iterable[bool]) -> float | None:
    counts = Counter(flags)
    return counts[True] / counts.total() if counts else None


def average_precision(ranked: Iterable[tuple[float, bool]]) -> float | None:
    """Over pairs of a confidence and "is wrong". Links of equal confidence come as one step."""
    precisions: list[float] = []
    reached = 0
    for _, tied in groupby(sorted(ranked), key=lambda pair: pair[0]):
        step = Counter(wrong for _, wrong in tied)
        reached += step.total()
        precisions += [(len(precisions) + step[True]) / reached] * step[True]
    return sum(precisions) / len(precisions) if precisions else None


def b_cubed(found: Sequence[Hashable], true: Sequence[Hashable]) -> float:
    """The F1 of the mean precision and recall of each link's class."""
    cells = Counter(zip(found, true, strict=True))
    means = []
    for side, sizes in enumerate((Counter(found), Counter(true))):
        means.append(sum(n**2 / sizes[cell[side]] for cell, n in cells.items()) / len(found))
    return 2 / (1 / means[0] + 1 / means[1])


def _link_figures(cases: Sequence[_Case]) -> dict[str, float | None]:
    wrong = [case for case in cases if case.wrong]
    invalid = [case for case in cases if case.is_called(Verdict.INVALID)]
    caught = [case for case in invalid if case.wrong]
    queue = (Verdict.INVALID, Verdict.DOUBTFUL)
    return {
        "links": len(cases),
        "wrong": len(wrong),
        "assessed": sum(case.found is not None for case in cases),
        "average_precision": average_precision((case.confidence, case.wrong) for case in cases),
        "precision": _share(case.wrong for case in invalid),
        "recall": _share(case.is_called(Verdict.INVALID) for case in wrong),
        "f1": 2 * len(caught) / (len(invalid) + len(wrong)) if wrong else None,
        "false_alarms": _share(c.is_called(Verdict.INVALID) for c in cases if not c.wrong),
        "queue_share": _share(case.is_called(*queue) for case in cases),
        "queue_recall": _share(case.is_called(*queue) for case in wrong),
        "sure_precision": _share(case.wrong for case in cases if case.confidence <= SURE_UP_TO),
        "repairs_right": _share(case.is_repaired for case in caught),
    }


def _missing_figures(findings: Findings, sample: Sequence[Checked]) -> dict[str, float | None]:
    unlinked = [row for row in sample if row.label is Label.MISSING]
    if not unlinked:
        return {}
    documents = {row.subject for row in unlinked}
    people = {iri for row in sample for iri in (row.object, *row.correct)}
    offered = {
        (found.link.subject, found.link.object)
        for found in findings.missing_links
        if found.confidence >= ACCEPTED_FROM
        if found.link.subject in documents and found.link.object in people
    }
    wanted = [{(row.subject, iri) for iri in row.correct} for row in unlinked if row.correct]
    right = set().union(*wanted)
    return {
        "missing_precision": _share(pair in right for pair in offered),
        "missing_recall": _share(not pairs.isdisjoint(offered) for pairs in wanted),
    }


def _people_figures(findings: Findings, cases: Sequence[_Case]) -> dict[str, float | None]:
    """These need every link's true person. Merges outside the sample cannot be judged."""
    if not cases or not all(case.truth.person for case in cases):
        return {}
    records: defaultdict[str, set[str]] = defaultdict(set)
    for case in cases:
        if not case.wrong:
            records[case.truth.person].add(case.truth.object)
    twins = {frozenset(pair) for held in records.values() for pair in combinations(held, 2)}
    before, people = [case.truth.object for case in cases], [case.truth.person for case in cases]
    sampled = set(before)
    merges = {
        frozenset((found.link.subject, found.link.object))
        for found in findings.merges
        if found.confidence >= ACCEPTED_FROM and not sampled.isdisjoint(found.link)
    }
    merged: dict[str, frozenset[str]] = {}
    for pair in merges:
        group = pair.union(*(merged.get(iri, ()) for iri in pair))
        merged.update(dict.fromkeys(group, group))
    after = [merged.get(case.destination, case.destination) for case in cases]
    return {
        "merge_precision": _share(pair in twins for pair in merges),
        "merge_recall": _share(pair in merges for pair in twins),
        "b3_before": b_cubed(before, people),
        "b3_after": b_cubed(after, people),
    }


def _reliability(cases: Sequence[_Case]) -> tuple[Band, ...]:
    scored = [case for case in cases if case.found and case.found.confidence is not None]
    bands = []
    for low, high in pairwise(_BANDS):
        inside = [c for c in scored if low <= c.confidence < high or c.confidence == high == 1]
        if size := len(inside):
            mean = sum(case.confidence for case in inside) / size
            bands.append(Band(low, high, size, mean, sum(not c.wrong for c in inside) / size))
    return tuple(bands)


def _criteria(cases: Sequence[_Case]) -> tuple[CriterionAccuracy, ...]:
    sides: defaultdict[str, tuple[list[bool], list[bool]]] = defaultdict(lambda: ([], []))
    for case in cases:
        stances = {
            (evidence.criterion, evidence.value.startswith(("-", "never")))
            for evidence in (case.found.evidence if case.found else ())
            if evidence.candidate is None and evidence.value.startswith(("+", "-", "alw", "nev"))
        }
        for criterion, opposes in stances:
            sides[criterion][opposes].append(case.wrong == opposes)
    return tuple(
        CriterionAccuracy(name, len(pro), _share(pro), len(con), _share(con))
        for name, (pro, con) in sorted(sides.items())
    )


def evaluate(findings: Findings, sample: Sequence[Checked]) -> Evaluation:
    """A link that the findings leave out counts as passed. With several roles, the worst counts."""
    found = {(a.link.subject, a.link.object): a for a in reversed(findings.assessments)}
    cases = [
        _Case(row, found.get((row.subject, row.object)))
        for row in sample
        if row.label is not Label.MISSING
    ]
    figures = _link_figures(cases) | _missing_figures(findings, sample)
    return Evaluation(
        figures | _people_figures(findings, cases), _reliability(cases), _criteria(cases)
    )
