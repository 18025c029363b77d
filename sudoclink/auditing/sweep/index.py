"""All that a sweep holds in memory of a catalogue: names, links as numbers, and trait counts."""

from collections.abc import Iterator
from functools import cached_property
from itertools import count
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from msgspec import msgpack

from sudoclink.arrays import Ints, ints
from sudoclink.auditing.sweep.building import (
    KEY_BYTES,
    AgentShard,
    BuiltAgents,
    BuiltDocuments,
    DocumentShard,
    Records,
    build_agents,
    build_shard_documents,
)
from sudoclink.auditing.sweep.executors import Executor
from sudoclink.auditing.sweep.shards import Shards, buckets_of, objects_of
from sudoclink.auditing.sweep.spool import Spool
from sudoclink.catalogue.columns import identity
from sudoclink.catalogue.model import PersonName
from sudoclink.catalogue.profiles import Profile
from sudoclink.progress import Progress
from sudoclink.verdict.rarity import Rarity

Names = tuple[PersonName, ...]

_NAMES = msgpack.Decoder(list[Names])


class Shelf:
    """Numbered records in a spool."""

    def __init__(self, spool: Spool) -> None:
        self._spool, self.count = spool, 0
        self._parts = [np.zeros((0, 3), np.int64)]

    def add(self, records: Records) -> None:
        starts = self._spool.write(records.data) + np.cumsum(records.sizes) - records.sizes
        self._parts.append(np.column_stack([starts, records.sizes, records.traits * KEY_BYTES]))
        self.count += len(starts)

    @cached_property
    def _places(self) -> Ints:
        """Ask only after the last `add`."""
        places, self._parts = np.concatenate(self._parts), []
        return places

    @property
    def sizes(self) -> Ints:
        return self._places[:, 1]

    def take(self, numbers: Ints) -> tuple[list[bytes], Ints, Ints]:
        """The values of some records, the keys of all their traits, and how many each has."""
        starts, sizes, cuts = self._places[numbers].T.tolist()
        records = list(zip(self._spool.read(zip(starts, sizes, strict=True)), cuts, strict=True))
        keys = np.frombuffer(b"".join([record[:cut] for record, cut in records]), "<i8")
        return [record[cut:] for record, cut in records], ints(keys), ints(cuts) // KEY_BYTES


class Index(NamedTuple):
    """Holders are numbered: the authorities by IRI, and then the unlinked names in order."""

    iris: list[str]
    names: list[Names]
    """By holder."""
    record: Ints
    """By authority: its number on the shelf."""
    authorities: Shelf
    documents: Shelf
    link_holder: Ints
    link_document: Ints
    rarity: Rarity


class Indexer:
    def __init__(self, profile: Profile, spool: Spool, executor: Executor) -> None:
        self._profile, self._executor = profile, executor
        self._authorities, self._documents = Shelf(spool), Shelf(spool)
        self._people: dict[str, tuple[int, str, str]] = {}
        self._organisations: dict[str, str] = {}
        self._names: list[Names] = []
        self._unlinked: dict[PersonName, int] = {}
        self._links = [np.zeros((0, 2), np.int64)]
        self._counts: list[Rarity] = []

    def build(self, agents: Shards, documents: Shards, progress: Progress) -> Index:
        # The documents wait for the last authority, so those come in small shards.
        agent_cuts, document_cuts = agents.cuts(finer=8), documents.cuts()
        progress.stage("Building the records", len(agent_cuts) + len(document_cuts))
        shards = (AgentShard(agents.pieces(cut), self._profile.roles) for cut in agent_cuts)
        for people in self._executor.map(build_agents, shards):
            self._add_agents(people)
            progress.advance()
        tasks = self._document_shards(documents, document_cuts)
        for built in self._executor.map(build_shard_documents, tasks):
            self._add_documents(built)
            progress.advance()
        return self._index()

    def _add_agents(self, built: BuiltAgents) -> None:
        entries = zip(count(self._authorities.count), built.iris, built.headings)
        self._people.update(zip(map(identity, built.iris), entries, strict=True))
        self._organisations.update(built.organisations)
        self._names += _NAMES.decode(built.names)
        self._authorities.add(built.records)

    def _document_shards(self, documents: Shards, cuts: list[slice]) -> Iterator[DocumentShard]:
        profile, people, bodies = self._profile, self._people, self._organisations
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

    def _add_documents(self, built: BuiltDocuments) -> None:
        known = self._unlinked
        names = ints([known.setdefault(name, len(known)) for name in built.unlinked])
        document, holder = built.links.T.copy()
        holder[holder < 0] = self._authorities.count + names[~holder[holder < 0]]
        self._links.append(np.column_stack([document + self._documents.count, holder]))
        self._documents.add(built.records)
        self._counts.append(built.rarity)
        if sum(len(part.keys) for part in self._counts[1:]) > len(self._counts[0].keys):
            self._counts = [Rarity.total(self._counts)]

    def _index(self) -> Index:
        people = sorted(self._people.values(), key=itemgetter(1))
        record, unlinked = ints([number for number, _, _ in people]), sorted(self._unlinked)
        order = np.append(record, len(record) + ints([self._unlinked[name] for name in unlinked]))
        document, holder = np.concatenate(self._links).T
        return Index(
            [iri for _, iri, _ in people],
            [*map(self._names.__getitem__, record.tolist()), *zip(unlinked)],
            record,
            self._authorities,
            self._documents,
            np.argsort(order)[holder],
            document.copy(),
            Rarity.total(self._counts),
        )
