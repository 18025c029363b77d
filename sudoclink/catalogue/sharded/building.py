"""Shards that hold all that their authorities or documents are built from, in any process."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from sudoclink.catalogue.assembly import Agents, assemble_agents, assemble_documents
from sudoclink.catalogue.columns import Column, as_column, identity
from sudoclink.catalogue.model import Authority, Document
from sudoclink.catalogue.profiles import AUTHORITY_ATTRIBUTES, DOCUMENT_ATTRIBUTES, Profile
from sudoclink.catalogue.sharded.shards import (
    Pieces,
    Shards,
    buckets_of,
    objects_of,
    statements_of,
)

Entry = tuple[int, str, str]
"""The number, IRI and heading of a person."""


class AgentShard(NamedTuple):
    pieces: Pieces
    roles: Mapping[str, str]

    def built(self) -> Agents:
        columns = _columns(self.pieces, AUTHORITY_ATTRIBUTES)
        links = statements_of(self.pieces.get("links", ()))
        return assemble_agents(links, columns, columns["person"], self.roles)


class DocumentShard(NamedTuple):
    pieces: Pieces
    roles: Mapping[str, str]
    languages: Mapping[str, str]
    people: Mapping[str, Entry]
    """By identity: those whom the shard may mention."""
    organisations: Mapping[str, str]

    def built(self) -> list[Document]:
        people = {key: Authority(iri, heading) for key, (_, iri, heading) in self.people.items()}
        documents = assemble_documents(
            statements_of(self.pieces.get("links", ())),
            statements_of(self.pieces.get("unlinked", ())),
            _columns(self.pieces, DOCUMENT_ATTRIBUTES),
            Agents(people, self.organisations),
            self.roles,
            self.languages,
        )
        return list(documents.values())


class Directory:
    """The agents of all the shards, by identity. People are numbered as they are added."""

    def __init__(self) -> None:
        self.people: dict[str, Entry] = {}
        self._organisations: dict[str, str] = {}

    def add(
        self, iris: Sequence[str], headings: Sequence[str], organisations: Mapping[str, str]
    ) -> None:
        entries = zip(count(len(self.people)), iris, headings)
        self.people.update(zip(map(identity, iris), entries, strict=True))
        self._organisations.update(organisations)

    def document_shards(
        self, documents: Shards, cuts: Iterable[slice], profile: Profile
    ) -> Iterator[DocumentShard]:
        people, bodies = self.people, self._organisations
        keys = list(people)
        bucket = buckets_of(keys)
        for cut in cuts:
            pieces = documents.pieces(cut)
            wanted = set(map(identity, objects_of(pieces.get("links", ()))))
            # A person may have a title or an affiliation, and must not be taken for a document.
            here = np.flatnonzero((bucket >= cut.start) & (bucket < cut.stop)).tolist()
            wanted.update(map(keys.__getitem__, here))
            yield DocumentShard(
                pieces,
                profile.roles,
                profile.languages,
                {key: people[key] for key in wanted if key in people},
                {key: bodies[key] for key in wanted if key in bodies},
            )


def _columns(pieces: Pieces, names: Iterable[str]) -> dict[str, Column]:
    return {name: as_column(statements_of(pieces.get(name, ()))) for name in names}
