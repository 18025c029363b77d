"""A catalogue as columns of numbers over values that are each held once."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import chain, pairwise
from operator import attrgetter
from typing import Any
from zlib import crc32

import numpy as np

from sudoclink.arrays import NOBODY, Ints, bounds_of, factorise, ints, owners, take_lists
from sudoclink.catalogue.model import Authority, Catalogue, Contribution, Document
from sudoclink.columns import Column, Records, Rows, fields_of
from sudoclink.text.titles import title_key

_FIELDS = [field.name for field in fields(Document)]
_PEOPLE = _FIELDS.index("contributions")
DOCUMENT_FIELDS = _FIELDS[:_PEOPLE] + _FIELDS[_PEOPLE + 1 :]


@dataclass(frozen=True, eq=False)
class Documents(Rows[Document]):
    """A *credit* is one person in one role on one document."""

    descriptions: Records[Document]
    """Every field but the contributions."""
    credits: Column[Contribution]
    """Document after document."""
    bounds: Ints
    """Where the credits of each document start."""

    @classmethod
    def of(cls, documents: Sequence[Document]) -> "Documents":
        people = [document.contributions for document in documents]
        return cls(
            Records(Document, fields_of(documents, DOCUMENT_FIELDS)),
            Column.of(chain.from_iterable(people)),
            bounds_of(ints(list(map(len, people)))),
        )

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __iter__(self) -> Iterator[Document]:
        credits = tuple(self.credits)
        people = (credits[start:stop] for start, stop in pairwise(self.bounds.tolist()))
        columns = list(self.descriptions.columns.values())
        return map(self.descriptions.kind, *columns[:_PEOPLE], people, *columns[_PEOPLE:])

    def row(self, row: int) -> Document:
        columns = self.descriptions.columns.values()
        codes = self.credits.codes[self.bounds[row] : self.bounds[row + 1]].tolist()
        people = tuple(map(self.credits.values.__getitem__, codes))
        values = [column.values[column.codes[row]] for column in columns]
        return self.descriptions.kind(*values[:_PEOPLE], people, *values[_PEOPLE:])

    def column(self, field: str) -> Column[Any]:
        return self.descriptions.column(field)

    @cached_property
    def credit_document(self) -> Ints:
        return owners(self.bounds)

    @cached_property
    def title_keys(self) -> Column[str]:
        return self.column("title").map(title_key)

    @cached_property
    def signatory(self) -> Ints:
        """By credit: a number for its authority, or for its unlinked name."""
        return self.credits.map(attrgetter("authority", "name")).codes

    def take(self, rows: Ints) -> "Documents":
        """Some documents, holding nothing of the others."""
        bounds, credits = take_lists(self.bounds, rows)
        taken = Documents(
            self.descriptions.take(rows), self.credits.take(credits).compact(), bounds
        )
        if "title_keys" in vars(self):
            vars(taken)["title_keys"] = self.title_keys.take(rows).compact()
        if "signatory" in vars(self):
            vars(taken)["signatory"] = self.signatory.take(credits)
        return taken


@dataclass(frozen=True, eq=False)
class Corpus:
    """As it is read from a source, its documents and authorities are in the order of their IRIs."""

    profile: str
    documents: Documents
    authorities: Records[Authority]
    """Every person who is described or linked to, even with no document."""

    @classmethod
    def of(
        cls, documents: Sequence[Document], authorities: Sequence[Authority], profile: str = ""
    ) -> "Corpus":
        columns = fields_of(authorities, (field.name for field in fields(Authority)))
        return cls(profile, Documents.of(documents), Records(Authority, columns))

    @cached_property
    def credit_authority(self) -> Ints:
        """By credit: the row of its authority, or `NOBODY` for an unlinked name."""
        rows = {iri: row for row, iri in enumerate(self.authorities.column("iri"))}
        people, signatory = factorise(self.documents.signatory)
        example = np.empty(len(people), np.int64)
        example[signatory] = np.arange(len(signatory))
        linked = [rows.get(one.authority, NOBODY) for one in self.documents.credits.take(example)]
        return ints(linked)[signatory]

    def as_catalogue(self) -> Catalogue:
        return Catalogue(
            self.profile,
            {document.iri: document for document in self.documents},
            {authority.iri: authority for authority in self.authorities},
        )


def row_of(records: Documents | Records[Authority], iri: str) -> int | None:
    """The records must be in the order of their IRIs."""
    iris = records.column("iri").values
    row = bisect_left(iris, iri)
    return row if row < len(iris) and iris[row] == iri else None


def rows_of(records: Documents | Records[Authority], iris: Iterable[str]) -> set[int]:
    """Of those that are there."""
    return {row for iri in set(iris) if (row := row_of(records, iri)) is not None}


def lot(iri: str) -> int:
    """What a record is drawn into a sample by. It depends on no other record."""
    return crc32(iri.encode(errors="replace"))
