"""The records of `read_catalogue`, for a job that cannot hold them all in memory."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar, overload

import numpy as np
from msgspec import msgpack

from sudoclink.arrays import Ints, ints
from sudoclink.catalogue.columns import collector_paused
from sudoclink.catalogue.detection import detect_profile
from sudoclink.catalogue.model import Authority, Document
from sudoclink.catalogue.profiles import ProfileLike, load_profile
from sudoclink.catalogue.sharded.building import AgentShard, Directory, DocumentShard
from sudoclink.catalogue.sharded.extraction import Extraction
from sudoclink.catalogue.sharded.shelf import Shelf
from sudoclink.catalogue.sharded.spool import Spool
from sudoclink.progress import SILENT, Progress
from sudoclink.store import Source
from sudoclink.workers import IN_PROCESS, Executor

_Record = TypeVar("_Record", Authority, Document)
_RECORDS_IN_A_PART = 10_000


@dataclass(frozen=True, slots=True)
class Packed(Generic[_Record]):
    """Records in MessagePack, as they travel to a worker."""

    kind: type[_Record]
    encoded: list[bytes]

    def unpacked(self) -> list[_Record]:
        return list(map(msgpack.Decoder(self.kind).decode, self.encoded))


class _Built(NamedTuple):
    iris: list[str]
    data: bytes
    sizes: Ints


class Stored(Sequence[_Record]):
    """Records in the order of their IRIs. Only the IRIs stay in memory."""

    def __init__(self, kind: type[_Record], spool: Spool, parts: Iterable[_Built]) -> None:
        self._kind: type[_Record] = kind
        self._shelf = Shelf(spool)
        iris: list[str] = []
        for part in parts:
            self._shelf.add(part.data, part.sizes)
            iris += part.iris
        self._numbers = ints(sorted(range(len(iris)), key=iris.__getitem__))
        self.iris: list[str] = np.array(iris, dtype=object)[self._numbers].tolist()

    def __len__(self) -> int:
        return len(self.iris)

    @overload
    def __getitem__(self, place: int) -> _Record: ...
    @overload
    def __getitem__(self, place: slice) -> list[_Record]: ...
    def __getitem__(self, place: int | slice) -> _Record | list[_Record]:
        if isinstance(place, slice):
            return self.packed(range(len(self))[place]).unpacked()
        return self.packed([place]).unpacked()[0]

    def __iter__(self) -> Iterator[_Record]:
        return (record for part in self.parts() for record in part.unpacked())

    def parts(self) -> Iterator[Packed[_Record]]:
        for start in range(0, len(self), _RECORDS_IN_A_PART):
            yield self.packed(range(start, min(start + _RECORDS_IN_A_PART, len(self))))

    def packed(self, places: Sequence[int]) -> Packed[_Record]:
        return Packed(self._kind, self._shelf.take(self._numbers[ints(places)]))

    def place(self, iri: str) -> int | None:
        place = bisect_left(self.iris, iri)
        return place if place < len(self.iris) and self.iris[place] == iri else None

    def places(self, iris: Iterable[str]) -> set[int]:
        """Of those that are here."""
        return {place for place in map(self.place, set(iris)) if place is not None}


class StoredCatalogue(NamedTuple):
    profile: str
    documents: Stored[Document]
    authorities: Stored[Authority]


@contextmanager
def store_catalogue(
    source: Source,
    profile: ProfileLike | None = None,
    scratch: Path | None = None,
    progress: Progress = SILENT,
    executor: Executor = IN_PROCESS,
) -> Iterator[StoredCatalogue]:
    """The whole catalogue, with or without links. Its records wait in a file under `scratch`."""
    chosen = detect_profile(source) if profile is None else load_profile(profile)
    with closing(Spool(scratch)) as records:
        with closing(Spool(scratch)) as answers, collector_paused():
            read = Extraction(source, chosen, answers, scratch)
            read.run(progress, executor)
            catalogue = _stored(read, records, executor, progress)
        yield catalogue


def _stored(
    read: Extraction, spool: Spool, executor: Executor, progress: Progress
) -> StoredCatalogue:
    directory, agent_cuts, document_cuts = Directory(), read.agents.cuts(), read.documents.cuts()
    progress.stage("Building the records", len(agent_cuts) + len(document_cuts))

    def authorities() -> Iterator[_Built]:
        shards = (AgentShard(read.agents.pieces(cut), read.profile.roles) for cut in agent_cuts)
        for built, headings, organisations in executor.map(_build_agents, shards):
            directory.add(built.iris, headings, organisations)
            yield built
            progress.advance()

    def documents() -> Iterator[_Built]:
        shards = directory.document_shards(read.documents, document_cuts, read.profile)
        for built in executor.map(_build_documents, shards):
            yield built
            progress.advance()

    people = Stored(Authority, spool, authorities())
    return StoredCatalogue(read.profile.name, Stored(Document, spool, documents()), people)


@collector_paused()
def _build_agents(shard: AgentShard) -> tuple[_Built, list[str], Mapping[str, str]]:
    agents = shard.built()
    people = list(agents.people.values())
    return _encoded(people), [person.heading for person in people], agents.organisations


@collector_paused()
def _build_documents(shard: DocumentShard) -> _Built:
    return _encoded(shard.built())


def _encoded(records: Sequence[Authority | Document]) -> _Built:
    encoded = list(map(msgpack.Encoder().encode, records))
    sizes = ints(list(map(len, encoded)))
    return _Built([record.iri for record in records], b"".join(encoded), sizes)
