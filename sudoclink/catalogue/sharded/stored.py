"""The records of `read_catalogue`, for a job that cannot hold them all in memory."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar, overload

import numpy as np
from msgspec import msgpack

from sudoclink.arrays import Ints, ints
from sudoclink.catalogue.columns import collector_paused
from sudoclink.catalogue.detection import detect_profile
from sudoclink.catalogue.model import Authority, Document
from sudoclink.catalogue.profiles import ProfileLike, load_profile
from sudoclink.catalogue.sharded.building import AgentShard, Directory
from sudoclink.catalogue.sharded.extraction import Extraction
from sudoclink.catalogue.sharded.shelf import Shelf
from sudoclink.catalogue.sharded.spool import Spool
from sudoclink.progress import SILENT, Progress
from sudoclink.store import Source

_Record = TypeVar("_Record", Authority, Document)
_RECORDS_AT_ONCE = 2_000


class Stored(Sequence[_Record]):
    """Records in the order of their IRIs. Only the IRIs stay in memory."""

    def __init__(self, kind: type[_Record], spool: Spool, parts: Iterable[list[_Record]]) -> None:
        self._decoder: msgpack.Decoder[_Record] = msgpack.Decoder(kind)
        self._shelf = Shelf(spool)
        iris: list[str] = []
        for records in parts:
            encoded = list(map(msgpack.Encoder().encode, records))
            self._shelf.add(b"".join(encoded), ints(list(map(len, encoded))))
            iris += [record.iri for record in records]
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
            return self._read(self._numbers[place])
        return self.take([place])[0]

    def __iter__(self) -> Iterator[_Record]:
        for start in range(0, len(self), _RECORDS_AT_ONCE):
            yield from self[start : start + _RECORDS_AT_ONCE]

    def take(self, places: Sequence[int]) -> list[_Record]:
        return self._read(self._numbers[ints(places)])

    def place(self, iri: str) -> int | None:
        place = bisect_left(self.iris, iri)
        return place if self.iris[place : place + 1] == [iri] else None

    def named(self, iris: Iterable[str]) -> dict[str, _Record]:
        """Those of these records that exist, by IRI."""
        places = [place for place in map(self.place, set(iris)) if place is not None]
        return {record.iri: record for record in self.take(places)}

    def _read(self, numbers: Ints) -> list[_Record]:
        return list(map(self._decoder.decode, self._shelf.take(numbers)))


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
) -> Iterator[StoredCatalogue]:
    """The whole catalogue, with or without links. Its records wait in a file under `scratch`."""
    chosen = detect_profile(source) if profile is None else load_profile(profile)
    with closing(Spool(scratch)) as records:
        with closing(Spool(scratch)) as answers, collector_paused():
            read = Extraction(source, chosen, answers, scratch)
            read.run(progress)
            catalogue = _built(read, records, progress)
        yield catalogue


def _built(read: Extraction, spool: Spool, progress: Progress) -> StoredCatalogue:
    directory, agent_cuts, document_cuts = Directory(), read.agents.cuts(), read.documents.cuts()
    progress.stage("Building the records", len(agent_cuts) + len(document_cuts))

    def authorities() -> Iterator[list[Authority]]:
        for cut in agent_cuts:
            agents = AgentShard(read.agents.pieces(cut), read.profile.roles).built()
            people = list(agents.people.values())
            directory.add(
                [p.iri for p in people], [p.heading for p in people], agents.organisations
            )
            yield people
            progress.advance()

    def documents() -> Iterator[list[Document]]:
        for shard in directory.document_shards(read.documents, document_cuts, read.profile):
            yield shard.built()
            progress.advance()

    people = Stored(Authority, spool, authorities())
    return StoredCatalogue(read.profile.name, Stored(Document, spool, documents()), people)
