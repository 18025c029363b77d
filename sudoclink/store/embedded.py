"""A source held in an Oxigraph store inside this process."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from io import BytesIO
from itertools import chain, islice, product
from pathlib import Path
from typing import IO, Any

import pyoxigraph as ox

from sudoclink.errors import InputError, StoreError
from sudoclink.store.files.documents import scratch_folder
from sudoclink.store.folders import Handle
from sudoclink.store.network import refuse_network
from sudoclink.store.options import SourceOptions
from sudoclink.store.own import Scope
from sudoclink.store.query import (
    Bindings,
    Query,
    Values,
    as_bindings,
    batches,
    iri,
    without_blanks,
)
from sudoclink.store.source import Row, Source
from sudoclink.store.statements import Statement, StatementColumns, fill_from_tsv
from sudoclink.store.templates import construction

Graph = ox.NamedNode | ox.BlankNode | ox.DefaultGraph

_BYTES_IN_PART = 1 << 19
_MOST_LISTED_GRAPHS = 50
"""Oxigraph looks each pattern up in each listed graph, so a long list is slower than sifting."""
_MOST_VALUES = 1000
"""With more terms in VALUES, Oxigraph may start from another pattern and take quadratic time."""


class EmbeddedSource(Source):
    def __init__(
        self,
        handle: Handle,
        description: tuple[str, ...],
        allow_network: bool = False,
        cleanup: Callable[[], None] | None = None,
    ) -> None:
        self._handle: Handle | None = handle
        self._allow_network, self._cleanup = allow_network, cleanup
        self.graphs: list[Graph] | None = None
        """The graphs that are read, or None for all."""
        self.description = description
        self.in_memory = handle.in_memory

    @property
    def store(self) -> ox.Store:
        if self._handle is None:
            raise StoreError(f"{', '.join(self.description)}: this source is closed.")
        return self._handle.store

    def restrict(self, scope: Scope) -> None:
        if scope.chosen is not None:
            self.graphs = list(map(iri, scope.chosen))
        elif scope.hidden:
            others = (g for g in self.store.named_graphs() if g.value not in scope.hidden)
            listed = list(islice(others, _MOST_LISTED_GRAPHS + 1 if scope.may_sift else None))
            if len(listed) <= _MOST_LISTED_GRAPHS or not scope.may_sift:
                self.graphs = [ox.DefaultGraph(), *listed]

    def construct(self, query: Query, values: Values | None = None) -> Iterator[ox.Triple]:
        query.require("CONSTRUCT")
        with self._reporting(query):
            for batch in _batches(query, as_bindings(values)):
                for answer in self._answers(query, batch):
                    yield from answer

    def statements(self, query: Query, values: Values | None = None) -> list[Statement]:
        bindings = as_bindings(values)
        try:
            parts = construction(query)
            if parts.is_flat and not _blanks(bindings):
                with self._reporting(query):
                    tables = [
                        answer.serialize(format=ox.QueryResultsFormat.TSV)
                        for batch in _batches(query, bindings)
                        for answer in self._answers(parts.rows, batch)
                    ]
                filled = (part for table in tables for part in fill_from_tsv(parts.template, table))
                return list(
                    dict.fromkeys(row for part in filled for row in zip(*part, strict=True))
                )
        except InputError:
            pass  # The query as it was written gives the error at the right line.
        return super().statements(query, bindings)

    def statement_columns(
        self, query: Query, scratch: Path | None = None
    ) -> Iterator[StatementColumns]:
        try:
            parts = construction(query)
            with self._reporting(query):
                answer = next(self._answers(parts.rows, {})) if parts.is_flat else None
        except InputError:
            answer = None  # As in `statements`.
        if answer is None:
            yield from super().statement_columns(query, scratch)
            return
        with self._reporting(query), self._as_tsv(answer, scratch) as table:
            del answer  # Only the thread that made it may drop it.
            header = table.readline()
            while lines := table.read(_BYTES_IN_PART) + table.readline():
                yield from fill_from_tsv(parts.template, header + lines)

    @contextmanager
    def _as_tsv(self, answer: ox.QuerySolutions, scratch: Path | None) -> Iterator[IO[bytes]]:
        """Oxigraph writes to a path without taking the interpreter's lock."""
        if self.in_memory:
            yield BytesIO(answer.serialize(format=ox.QueryResultsFormat.TSV) or b"")
            return
        with scratch_folder(SourceOptions(scratch=scratch)) as folder:
            path = Path(folder) / "answer.tsv"
            answer.serialize(path, ox.QueryResultsFormat.TSV)
            with path.open("rb") as table:
                yield table

    def select(self, query: Query, values: Values | None = None) -> list[Row]:
        query.require("SELECT")
        rows = []
        with self._reporting(query):
            for answer in self._answers(query, as_bindings(values)):
                names = [variable.value for variable in answer.variables]
                rows += [
                    {name: term for name, term in zip(names, row, strict=True) if term is not None}
                    for row in answer
                ]
        return rows

    def ask(self, query: Query, values: Values | None = None) -> bool:
        query.require("ASK")
        with self._reporting(query):
            return any(map(bool, self._answers(query, as_bindings(values))))

    def triples(self) -> Iterator[ox.Triple]:
        graphs = [None] if self.graphs is None else self.graphs
        quads = (self.store.quads_for_pattern(None, None, None, graph) for graph in graphs)
        return (quad.triple for quad in chain.from_iterable(quads))

    def graphs_of(self, triple: ox.Triple) -> list[ox.NamedNode | ox.BlankNode | None]:
        quads = self.store.quads_for_pattern(triple.subject, triple.predicate, triple.object)
        graphs = (q.graph_name for q in quads if self.graphs is None or q.graph_name in self.graphs)
        return [None if isinstance(graph, ox.DefaultGraph) else graph for graph in graphs]

    def close(self) -> None:
        self._handle = None
        if self._cleanup is not None:
            self._cleanup()

    def _answers(self, query: Query, bindings: Bindings) -> Iterator[Any]:
        """One answer for the terms that VALUES can hold, then one for each blank node."""
        if not self._allow_network:
            refuse_network(query)
        dataset = self._dataset(query)
        blanks = _blanks(bindings)
        named = without_blanks(bindings) if blanks else bindings
        for choice in product(*([None, *nodes] for nodes in blanks.values())):
            fixed = {name: node for name, node in zip(blanks, choice, strict=True) if node}
            text = query.bound({name: named[name] for name in named if name not in fixed}).text
            substitutions: Any = {ox.Variable(name): node for name, node in fixed.items()}
            yield self.store.query(text, substitutions=substitutions, **dataset)

    def _dataset(self, query: Query) -> dict[str, Any]:
        if query.dataset:
            return {}
        if self.graphs is not None:
            named = [graph for graph in self.graphs if not isinstance(graph, ox.DefaultGraph)]
            return {"default_graph": self.graphs, "named_graphs": named}
        # The union of one graph is a quarter slower than that graph.
        return {"use_default_graph_as_union": next(self.store.named_graphs(), None) is not None}

    @contextmanager
    def _reporting(self, query: Query) -> Iterator[None]:
        try:
            yield
        except SyntaxError as error:
            raise InputError(f"{query.name}: {error}") from None
        except (OSError, RuntimeError) as error:
            raise StoreError(f"{query.name}: {error}") from None


def _batches(query: Query, bindings: Bindings) -> Iterable[Bindings]:
    return [bindings] if query.modifiers else batches(bindings, _MOST_VALUES)


def _blanks(bindings: Bindings) -> dict[str, list[ox.BlankNode]]:
    return {
        name: nodes
        for name, terms in bindings.items()
        if (nodes := [term for term in terms if isinstance(term, ox.BlankNode)])
    }


def scratch_source(triples: Iterable[ox.Triple]) -> Source:
    """A small source in memory that holds these triples."""
    store = ox.Store()
    store.extend(ox.Quad(*triple) for triple in triples)
    return EmbeddedSource(Handle(store, in_memory=True), ("triples in memory",))
