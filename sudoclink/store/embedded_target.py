"""Writing to an Oxigraph store inside this process."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

import pyoxigraph as ox

from sudoclink.errors import InputError, StoreError
from sudoclink.store.embedded import EmbeddedSource
from sudoclink.store.folders import Handle
from sudoclink.store.query import Query, iri
from sudoclink.store.target import UNUSED_GRAPH, Target


class EmbeddedTarget(Target):
    _batch_size = 50_000

    def __init__(self, handle: Handle, name: str, allow_network: bool) -> None:
        handle.make_writable()
        self._embedded = EmbeddedSource(handle, (name,))
        super().__init__(self._embedded, allow_network)

    def check_writable(self) -> None:
        self._drop(UNUSED_GRAPH)

    def close(self) -> None:
        # Until then, recent writes are only in a log that every later reader has to replay.
        with suppress(OSError, RuntimeError, StoreError):
            self._embedded.store.flush()
        super().close()

    def _update(self, query: Query, repeatable: bool) -> None:
        try:
            with self._writing() as store:
                store.update(query.text)
        except SyntaxError as error:
            raise InputError(f"{query.name}: {error}") from None

    def _insert(self, graph: str, triples: Sequence[ox.Triple]) -> None:
        name = iri(graph)
        with self._writing() as store:
            store.extend(ox.Quad(t.subject, t.predicate, t.object, name) for t in triples)

    @contextmanager
    def _writing(self) -> Iterator[ox.Store]:
        try:
            yield self._embedded.store
        except (OSError, RuntimeError) as error:
            raise StoreError(f"{self.description}: cannot be written to: {error}") from None
