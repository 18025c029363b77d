"""The log-odds of each option, split into named pieces of evidence that add up to it."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from sudoclink.arrays import Flags, Floats, totals
from sudoclink.findings.model import Evidence
from sudoclink.verdict import phrases
from sudoclink.verdict.inference import Beliefs
from sudoclink.verdict.model import Model, Stage
from sudoclink.verdict.overlap import CHRONOLOGY, Measures, Overlap
from sudoclink.verdict.traits import HASH_BITS, KINDS, Kind, trait_sources

_ALIASES = {"co-contributor-initial": "co-contributor", "title-phrase": "title-word"}
_PIECE_OF_KIND = [_ALIASES.get(kind.label, kind.label) for kind in KINDS]
_CIRCUMSTANTIAL = (Kind.ROLE, Kind.LANGUAGE)
_LEAST_SHOWN = 0.1
_MOST_VALUES = 4


def _heading(measure: str) -> str:
    """The piece of evidence that a measure of the last stage is shown under."""
    if measure in CHRONOLOGY:
        return measure.partition(".")[0]
    if "evidence" in measure:
        return "traits"
    if any(stage in measure for stage in (Stage.CLUSTER, Stage.STRAND, Stage.BRANCH)):
        return "cluster"
    if any(word in measure for word in ("claimed", "doubted", "torn", "mixed")):
        return "track-record"
    return "prior"


def strength(weight: float) -> str:
    return ("+" if weight > 0 else "-") * (1 + (abs(weight) >= 1.5) + (abs(weight) >= 4))


def trait_pieces(model: Model, measures: Measures, size: int) -> dict[str, Floats]:
    """The log-odds of each kind of trait, and of the dates."""
    pieces: defaultdict[str, Floats] = defaultdict(lambda: np.zeros(size))
    for measure, part in model.parts(Stage.EVIDENCE, measures).items():
        kind = measure.partition(".")[0]
        pieces[_ALIASES.get(kind, kind)] += part
    return pieces


def shared_values(overlap: Overlap, pair: int, sources: Mapping[int, str]) -> dict[str, list[str]]:
    """By kind, the catalogue's own words for the rarest traits that a pair shares."""
    start, end = np.searchsorted(overlap.pair, [pair, pair + 1])
    keys = overlap.groups.profiles.table.trait_key[overlap.trait[start:end]].tolist()
    shared = zip(np.round(-overlap.gain[start:end], 9).tolist(), keys, strict=True)
    values: defaultdict[str, list[str]] = defaultdict(list)
    for _, text, key in sorted((gain, sources[key], key) for gain, key in shared if key in sources):
        listed = values[_PIECE_OF_KIND[key >> HASH_BITS]]
        if text not in listed and len(listed) < _MOST_VALUES:
            listed.append(text)
    return values


class Weighing:
    def __init__(self, beliefs: Beliefs) -> None:
        self._beliefs, self._options = beliefs, beliefs.options

    @cached_property
    def _pieces(self) -> dict[str, Floats]:
        """By option, against "someone else"."""
        options, question, model = self._options, self._beliefs.question, self._beliefs.model
        size = len(options.item)
        pieces: defaultdict[str, Floats] = defaultdict(lambda: np.zeros(size))
        for measure, part in model.parts(question.stage, question.measures).items():
            pieces[_heading(measure)] += part - part[options.other][options.item]
        traits = trait_pieces(model, options.evidence_measures, size)
        # The last stage bends the sum of the traits. Each trait takes its share of the bend.
        raw = sum(traits.values(), np.zeros(size))
        bulk = sum(map(np.abs, traits.values()), np.full(size, 1e-9))
        bend = (pieces.pop("traits", np.zeros(size)) - raw) / bulk
        for kind, part in traits.items():
            pieces[kind] += part + bend * np.abs(part)
        pieces["rule"], pieces["source-note"] = options.rules, question.fixed - options.rules
        change = np.log((self._beliefs.probability + 1e-12) / (question.answer(model) + 1e-12))
        pieces["consistency"] = change - change[options.other][options.item]
        return pieces

    @cached_property
    def supported(self) -> Flags:
        """By option: whether anything but a name, a role, a language or a date speaks for it."""
        options, overlap = self._options, self._options.overlap
        kinds = options.claims.table.trait_kind[overlap.trait]
        telling = ~np.isin(kinds, [KINDS.index(kind) for kind in _CIRCUMSTANTIAL])
        shared = totals(overlap.pair, overlap.gain * telling, len(options.item)) > 0
        supported: Flags = shared | (self._beliefs.question.fixed > 0)
        return supported

    def of(self, option: int, entity: int, candidate: str | None) -> list[Evidence]:
        """The weightiest first."""
        options = self._options
        table, person = options.claims.table, int(options.person[option])
        values = shared_values(options.overlap, option, trait_sources(table.entities[entity]))
        facts = phrases.Facts(
            table.entities[entity],
            table.authorities[person],
            linked=bool(options.linked[option]),
            years=self._years(person, int(options.item[option])),
        )
        weights = {name: round(float(piece[option]), 2) for name, piece in self._pieces.items()}
        return [
            Evidence(
                name,
                strength(weight),
                phrases.describe(name, weight, values.get(name, []), facts),
                candidate=candidate,
                weight=weight,
                values=tuple(values.get(name, ())),
            )
            for name, weight in sorted(weights.items(), key=lambda item: (-abs(item[1]), item[0]))
            if abs(weight) >= _LEAST_SHOWN
        ]

    @cached_property
    def _dated_works(self) -> dict[int, list[tuple[float, int]]]:
        profiles = self._options.groups.profiles
        year, dated = profiles.table.year, defaultdict(list)
        for work in np.flatnonzero((profiles.belief > 0.5) & ~np.isnan(year)).tolist():
            dated[int(profiles.person[work])].append((float(year[work]), work))
        return {person: sorted(works) for person, works in dated.items()}

    def _years(self, person: int, work: int) -> tuple[int, int] | None:
        """The years of the person's first and last work, this one left out."""
        dated = self._dated_works.get(person, [])
        ends = [int(year) for year, other in (*dated[:2], *dated[-2:]) if other != work]
        return (min(ends), max(ends)) if ends else None
