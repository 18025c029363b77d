"""Records as sets of features: surnames, initials, forenames, title terms and years."""

import re
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from sudoclink.arrays import Ints, Pairs, ints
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
_MOST_WORDS = 60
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
    people, vocabulary = _People(), _Numbers(dict.fromkeys(STOP_WORDS, ABSENT))
    columns: list[list[Table | Ints]] = [[] for _ in fields(Representation)]
    progress.stage("Representing the records", len(documents))
    for start in range(0, max(len(documents), 1), _CHUNK):
        chunk = documents[start : start + _CHUNK]
        rows, title_words = _flat(map(vocabulary.__getitem__, _words(d.title)) for d in chunk)
        terms = _bigrams(title_words) if bigrams else title_words
        parts: tuple[Table | Ints, ...] = (
            *people.tables(chunk),
            _table(len(chunk), FULL.terms, rows, terms),
            _table(len(chunk), FULL.years, *_flat(map(_years, chunk))),
            _table(len(chunk), TITLE_WORDS, rows, title_words).astype(np.int32),
        )
        for column, part in zip(columns, parts, strict=True):
            column.append(part)
        progress.advance(len(chunk))
    del people, vocabulary
    tables, used = [], 0
    while len(columns) > 1:
        tables.append(_renumbered(ints(np.concatenate(columns.pop(0))), used))
        used = max(used, int(tables[-1].max(initial=ABSENT)) + 1)
    tables.append(np.concatenate(columns[0], dtype=np.int32))
    return Representation(*tables)


class _Numbers(dict[str, int]):
    def __missing__(self, value: str) -> int:
        self[value] = len(self)
        return len(self) - 1


class _People(dict[tuple[str, str], tuple[str, int, int, int] | None]):
    """For a name and an authority: the name to sort by, and its three features."""

    def __init__(self) -> None:
        self._numbers = _Numbers()

    def tables(self, documents: Sequence[Document]) -> list[Table]:
        """RDF keeps no order of authors, so the first four are the first in the alphabet."""
        rows, features = [], []
        for row, document in enumerate(documents):
            people = {self[person.name, person.authority] for person in document.contributions}
            for person in sorted(filter(None, people))[: FULL.surnames]:
                rows.append(row)
                features.append(person[1:])
        return [
            _table(len(documents), FULL.surnames, ints(rows), kind).astype(np.int32)
            for kind in ints(features).reshape(-1, 3).T
        ]

    def __missing__(self, person: tuple[str, str]) -> tuple[str, int, int, int] | None:
        name = parse_name(person[0])
        surname = name.family[-1] if name else person[1]
        if not surname:
            return None
        forename = name.given[0] if name and name.given else ""
        full = f"{surname} {forename}"
        features = self[person] = (
            full,
            self._numbers[surname],
            self._numbers[f"{surname} {forename[0]}"] if forename else ABSENT,
            self._numbers[full] if len(forename) > 1 else ABSENT,
        )
        return features


def _words(title: str) -> list[str]:
    """A stop word stands for each punctuation mark, and ends the title."""
    return [*words(_PUNCTUATION.sub(" of ", title))[:_MOST_WORDS], "of"]


def _flat(lists: Iterable[Iterable[int]]) -> Pairs:
    """The row of each value, and the values."""
    values, ends = array("q"), [0]
    for row in lists:
        values.extend(row)
        ends.append(len(values))
    return np.repeat(np.arange(len(ends) - 1), np.diff(ends)), ints(values)


def _bigrams(title_words: Ints) -> Ints:
    """Each word with the next one. A word between two stop words stands alone."""
    before, after = np.roll(title_words, 1), np.roll(title_words, -1)
    alone = np.where(before == ABSENT, title_words, ABSENT)
    paired = (title_words != ABSENT) & (after != ABSENT)
    return np.where(paired, (title_words + 1) << 32 | after, alone)


def _table(size: int, width: int, rows: Ints, values: Ints) -> Ints:
    """The first distinct values of each row."""
    rows, values = rows[values != ABSENT], values[values != ABSENT]
    cells = rows << 32 | np.unique(values, return_inverse=True)[1]
    firsts = np.sort(np.unique(cells, return_index=True)[1])
    rows, values = rows[firsts], values[firsts]
    places = np.arange(len(rows)) - np.searchsorted(rows, rows)
    kept = places < width
    table = np.full((size, width), ABSENT)
    table[rows[kept], places[kept]] = values[kept]
    return table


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
