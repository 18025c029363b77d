"""A source held in an Oxigraph store inside this process."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import pyoxigraph as ox

from sudoclink.errors import InputError, StoreError
from sudoclink.store.query import Query, Values, as_bindings
from sudoclink.store.source import Row, Source
from sudoclink.store.statements import Statement, split_ntriples


class EmbeddedSource(Source):
    def __init__(self, store: ox.Store, description: tuple[str, ...]) -> None:
        self.store = store
        self.description = description

    def construct(self, query: Query, values: Values | None = None) -> Iterator[ox.Triple]:
        with self._answer(query, values) as answer:
            yield from answer

    def statements(self, query: Query, values: Values | None = None) -> list[Statement]:
        with self._answer(query, values) as answer:
            return split_ntriples(answer.serialize(format=ox.RdfFormat.N_TRIPLES))

    def select(self, query: Query, values: Values | None = None) -> list[Row]:
        with self._answer(query, values) as answer:
            names = [variable.value for variable in answer.variables]
            return [
                {name: term for name, term in zip(names, row, strict=True) if term is not None}
                for row in answer
            ]

    def ask(self, query: Query, values: Values | None = None) -> bool:
        with self._answer(query, values) as answer:
            return bool(answer)

    def triples(self) -> Iterator[ox.Triple]:
        return (quad.triple for quad in self.store)

    @contextmanager
    def _answer(self, query: Query, values: Values | None) -> Iterator[Any]:
        try:
            text = query.bound(as_bindings(values)).text
            yield self.store.query(text, use_default_graph_as_union=True)
        except SyntaxError as error:
            raise InputError(f"{query.name}: {error}") from None
        except (OSError, RuntimeError) as error:
            raise StoreError(f"{query.name}: {error}") from None


def scratch_source(triples: Iterable[ox.Triple]) -> Source:
    """A small source in memory that holds these triples."""
    store = ox.Store()
    store.extend(ox.Quad(*triple) for triple in triples)
    return EmbeddedSource(store, ("triples in memory",))
