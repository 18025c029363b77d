"""The answers to a profile's queries, filed by resource, so that each shard can be built alone."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, pairwise, repeat
from operator import itemgetter

import numpy as np
from msgspec import msgpack

from sudoclink.arrays import Ints, batches
from sudoclink.catalogue.columns import Statement, identity
from sudoclink.catalogue.sharded.spool import Place, Spool

BUCKETS = 512
_BYTES_IN_SHARD = 3 << 20

Pieces = Mapping[str, Sequence[bytes]]
"""By query. A piece holds some statements, as three columns in MessagePack."""

_COLUMNS = msgpack.Decoder(tuple[list[str], list[str], list[str]])


def buckets_of(iris: Sequence[str]) -> Ints:
    """They differ from process to process, and no finding depends on them."""
    keys = map(identity, iris) if any(map(str.startswith, iris, repeat("https:"))) else iris
    return np.fromiter(map(hash, keys), np.int64, len(iris)) % BUCKETS


def statements_of(pieces: Iterable[bytes]) -> list[Statement]:
    columns = map(_COLUMNS.decode, pieces)
    return list(
        chain.from_iterable(
            zip(s or repeat(""), p or repeat(""), o, strict=False) for s, p, o in columns
        )
    )


def objects_of(pieces: Iterable[bytes]) -> set[str]:
    return set(chain.from_iterable(_COLUMNS.decode(piece)[2] for piece in pieces))


class Shards:
    """Several threads may add to it, each for queries of its own."""

    def __init__(self, spool: Spool) -> None:
        self._spool = spool
        self._places: list[defaultdict[str, list[Place]]] = [
            defaultdict(list) for _ in range(BUCKETS)
        ]

    def add(self, query: str, rows: Sequence[Statement], kept: Sequence[int]) -> None:
        """Only the `kept` terms of each statement are filed, under the first of them."""
        bucket = buckets_of(list(map(itemgetter(kept[0]), rows))).astype(np.int16)
        ordered = list(map(rows.__getitem__, np.argsort(bucket, kind="stable").tolist()))
        subjects, predicates, objects = (
            list(map(itemgetter(term), ordered)) if term in kept else [] for term in range(3)
        )
        ends = np.cumsum(np.bincount(bucket)).tolist()
        pieces = {
            number: msgpack.encode((subjects[a:b], predicates[a:b], objects[a:b]))
            for number, (a, b) in enumerate(pairwise([0, *ends]))
            if a < b
        }
        start = self._spool.write(b"".join(pieces.values()))
        for number, piece in pieces.items():
            self._places[number][query].append((start, len(piece)))
            start += len(piece)

    def cuts(self, finer: int = 1) -> list[slice]:
        """The buckets of each shard, `finer` times smaller than usual."""
        sizes = [sum(map(itemgetter(1), chain(*places.values()))) for places in self._places]
        return list(batches(np.array(sizes) * finer, _BYTES_IN_SHARD))

    def pieces(self, buckets: slice) -> Pieces:
        found: defaultdict[str, list[bytes]] = defaultdict(list)
        for places in self._places[buckets]:
            for query, listed in places.items():
                found[query] += self._spool.read(listed)
        return dict(found)
