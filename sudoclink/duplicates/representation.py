"""Records as sets of features: surnames, initials, forenames, title terms and years."""

import re
from array import array
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice, pairwise

import numpy as np
from numpy.typing import NDArray

from sudoclink.blocking.arrays import Ints, ints
from sudoclink.blocking.feature_sets import FeatureSets
from sudoclink.catalogue.model import Document
from sudoclink.catalogue.names import parse_name
from sudoclink.catalogue.text import words
from sudoclink.catalogue.titles import STOP_WORDS
from sudoclink.duplicates.shapes import FULL
from sudoclink.progress import SILENT, Progress

Table = NDArray[np.int32]
"""A row of feature numbers for each record, filled from the left and padded with `ABSENT`."""

ABSENT = -1
TITLE_WORDS = 12
_PUNCTUATION = re.compile(r"[:;=()\[\]?!–—]|[.,]\s|\s[-/]+\s")
_CHUNK = 20_000


@dataclass(frozen=True)
class Representation:
    """No two tables use the same feature number, except `words`, which stands apart."""

    surnames: Table
    initials: Table
    forenames: Table
    terms: Table
    years: Table
    words: Table
    """The first title words that carry meaning, numbered by first appearance."""

    def __len__(self) -> int:
        return len(self.surnames)

    def sets(self, rows: Ints) -> FeatureSets:
        tables = (self.surnames, self.initials, self.forenames, self.terms, self.years)
        features = np.hstack([table[rows] for table in tables])
        present = features != ABSENT
        return FeatureSets.sized(ints(present.sum(axis=1)), ints(features[present]))


def represent(
    documents: Sequence[Document], *, bigrams: bool = True, progress: Progress = SILENT
) -> Representation:
    """Terms are single words, or pairs of neighbouring words, which are far rarer."""
    widths = (FULL.surnames, FULL.initials, FULL.surnames, FULL.terms, FULL.years, TITLE_WORDS)
    people, vocabulary = _People(), _Numbers()
    columns = [array("q") for _ in widths]
    padding = [ABSENT] * TITLE_WORDS
    progress.stage("Representing the records", len(documents))
    for start in range(0, len(documents), _CHUNK):
        for document in documents[start : start + _CHUNK]:
            stretches = [[vocabulary[word] for word in part] for part in _stretches(document.title)]
            title = [word for stretch in stretches for word in stretch]
            terms = _bigrams(stretches) if bigrams else title
            row = (*people.of(document), terms, _years(document), title)
            for column, width, values in zip(columns, widths, row, strict=True):
                column.extend([*dict.fromkeys(values), *padding][:width])
        progress.advance(min(_CHUNK, len(documents) - start))
    tables, used = [], 0
    for column, width in zip(columns[:-1], widths, strict=False):
        table = _renumbered(ints(column).reshape(-1, width), used)
        used = max(used, int(table.max(initial=ABSENT)) + 1)
        tables.append(table)
    tables.append(np.array(columns[-1], dtype=np.int32).reshape(-1, TITLE_WORDS))
    return Representation(*tables)


class _Numbers(dict[Hashable, int]):
    def __missing__(self, value: Hashable) -> int:
        self[value] = len(self)
        return len(self) - 1


class _People:
    """RDF keeps no order of authors, so the first four are the first in the alphabet."""

    def __init__(self) -> None:
        self._numbers = _Numbers()
        self._known: dict[str, tuple[str, int, int, int] | None] = {}

    def of(self, document: Document) -> list[list[int]]:
        known = (self._features(c.name, c.authority) for c in document.contributions)
        first = sorted(set(filter(None, known)))[: FULL.surnames]
        return [[p[kind] for p in first if p[kind] != ABSENT] for kind in (1, 2, 3)]

    def _features(self, text: str, authority: str) -> tuple[str, int, int, int] | None:
        key = text or authority
        if key not in self._known:
            name = parse_name(text)
            surname = name.family[-1] if name else authority
            forename = name.given[0] if name and name.given else ""
            numbers = self._numbers
            self._known[key] = (
                None
                if not surname
                else (
                    f"{surname} {forename}",
                    numbers[surname],
                    numbers[f"{surname} {forename[0]}"] if forename else ABSENT,
                    numbers[f"{surname} {forename}"] if len(forename) > 1 else ABSENT,
                )
            )
        return self._known[key]


def _stretches(title: str) -> Iterator[list[str]]:
    """The runs of words between punctuation and stop words."""
    for part in islice(_PUNCTUATION.split(title), TITLE_WORDS * 2):
        for is_stop, run in groupby(words(part), STOP_WORDS.__contains__):
            if not is_stop:
                yield list(islice(run, TITLE_WORDS))


def _bigrams(stretches: list[list[int]]) -> list[int]:
    terms = []
    for stretch in stretches:
        terms += [(a + 1) << 32 | b for a, b in pairwise(stretch)] or stretch
    return terms


def _years(document: Document) -> tuple[int, ...]:
    """A year is two features, its two ends, so that adjacent years share one."""
    date = document.date
    if date is None or date.last - date.first > 1 or date.first < 0:
        return ()
    return date.first, date.first + 1


def _renumbered(table: Ints, start: int) -> Table:
    present = table != ABSENT
    result = np.full(table.shape, ABSENT, dtype=np.int32)
    result[present] = start + np.unique(table[present], return_inverse=True)[1]
    return result
