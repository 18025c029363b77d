"""Contextual entities: each link, seen with its document."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np

from sudoclink.arrays import Flags, Ints, Pairs, ints, spread
from sudoclink.catalogue.corpus import Documents
from sudoclink.catalogue.model import Authority, Catalogue, ContextualEntity, Contribution, Document
from sudoclink.catalogue.sources import cites
from sudoclink.columns import Column, Rows
from sudoclink.text.names import parse_name
from sudoclink.text.values import PersonName, Years

Names = tuple[PersonName, ...]


@dataclass(frozen=True, eq=False)
class Entities(Rows[ContextualEntity]):
    """Contextual entities as columns. An entity is one credit of the documents."""

    documents: Documents
    credit: Ints
    names: Column[Names]
    is_source: Flags
    birth: Column[Years | None]

    @classmethod
    def of(cls, entities: Sequence[ContextualEntity]) -> "Entities":
        if isinstance(entities, Entities):
            return entities
        held = {id(entity.document): entity.document for entity in entities}
        for entity in entities:
            if entity.contribution not in (document := held[id(entity.document)]).contributions:
                people = (*document.contributions, entity.contribution)
                held[id(entity.document)] = replace(document, contributions=people)
        documents = Documents.of(list(held.values()))
        starts = dict(zip(held, documents.bounds.tolist(), strict=False))
        credit = [
            starts[id(e.document)] + held[id(e.document)].contributions.index(e.contribution)
            for e in entities
        ]
        return cls(
            documents,
            ints(credit),
            Column.of(entity.names for entity in entities),
            np.array([entity.is_source for entity in entities], np.bool_),
            Column.of(entity.birth for entity in entities),
        )

    def __len__(self) -> int:
        return len(self.credit)

    def __iter__(self) -> Iterator[ContextualEntity]:
        return map(self.row, range(len(self)))

    def row(self, row: int) -> ContextualEntity:
        if (entity := self._built.get(row)) is None:
            entity = self._built[row] = ContextualEntity(
                self.document_of(row),
                self.contributions.row(row),
                self.names.row(row),
                bool(self.is_source[row]),
                self.birth.row(row),
            )
        return entity

    def document_of(self, row: int) -> Document:
        number = int(self.document[row])
        if (document := self._documents.get(number)) is None:
            document = self._documents[number] = self.documents.row(number)
        return document

    @cached_property
    def _built(self) -> dict[int, ContextualEntity]:
        return {}

    @cached_property
    def _documents(self) -> dict[int, Document]:
        return {}

    @cached_property
    def document(self) -> Ints:
        """By entity: the row of its document."""
        return self.documents.credit_document[self.credit]

    @cached_property
    def contributions(self) -> Column[Contribution]:
        return self.documents.credits.take(self.credit)

    @cached_property
    def roles(self) -> Column[str]:
        return self.contributions.map(attrgetter("role_code"))

    @property
    def signatory(self) -> Ints:
        return self.documents.signatory

    def column(self, field: str) -> Column[Any]:
        """A field of each entity's document."""
        return self.documents.column(field).take(self.document)

    def co_credits(self, rows: Ints) -> Pairs:
        """The credits of the other people on some entities' documents, by position in `rows`."""
        bounds, document = self.documents.bounds, self.document[rows]
        position, credit = spread(bounds[document], bounds[document + 1])
        others = self.signatory[credit] != self.signatory[self.credit[rows]][position]
        return position[others], credit[others]

    def take(self, rows: Ints) -> "Entities":
        names, birth = self.names.take(rows), self.birth.take(rows)
        return Entities(self.documents, self.credit[rows], names, self.is_source[rows], birth)


def unlinked_names(written: str) -> Names:
    return (name,) if (name := parse_name(written)) else ()


def contextual_entities(catalogue: Catalogue, *, unlinked: bool = False) -> list[ContextualEntity]:
    """One entity for each link, and for each unlinked name if asked, in document order."""
    return [
        linked_entity(document, person, catalogue.authorities.get(person.authority))
        if person.authority
        else ContextualEntity(document, person, unlinked_names(person.name))
        for document in catalogue.documents.values()
        for person in document.contributions
        if person.authority or (unlinked and parse_name(person.name))
    ]


def linked_entity(
    document: Document, contribution: Contribution, authority: Authority | None
) -> ContextualEntity:
    """A link to an undescribed authority has no names."""
    if authority is None:
        return ContextualEntity(document, contribution, ())
    if any(cites(cited, document) for cited in authority.citations):
        return ContextualEntity(document, contribution, authority.names, True, authority.birth)
    return ContextualEntity(document, contribution, authority.names)
