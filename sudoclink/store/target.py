"""A store that is written to: findings are staged, counted and only then swapped in."""

import secrets
import time
from abc import ABC, abstractmethod
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import Self

import pyoxigraph as ox

from sudoclink.errors import InputError, OutputError, StoreError, SudoclinkError
from sudoclink.progress import SILENT, Progress
from sudoclink.store import own
from sudoclink.store.network import refuse_network
from sudoclink.store.own import Inventory, OwnGraph, graph_exists, graph_size
from sudoclink.store.query import Query, Values, as_bindings, iri, shipped
from sudoclink.store.source import Source

UNUSED_GRAPH = own.STAGING_PREFIX + "probe"
"""Dropping this graph, which never exists, tests the right to write."""


class Target(ABC):
    """An endpoint or an Oxigraph store, open for writing. Close it, or use it in a `with`."""

    _batch_size: int

    def __init__(self, source: Source, allow_network: bool) -> None:
        self._source, self._allow_network = source, allow_network
        self.description = source.description[0]

    @abstractmethod
    def check_writable(self) -> None:
        """Fail now if writing would be refused. Nothing is changed."""

    def check_replaceable(self, graph: str) -> None:
        """Fail unless the graph is empty, or holds nothing but findings that we wrote."""
        self._refuse_foreign(graph, Inventory(self._source))
        self.check_writable()

    def replace_graph(
        self, graph: str, triples: Iterable[ox.Triple], progress: Progress = SILENT
    ) -> None:
        """Replace our graph. Whenever this stops, the old triples or the new are there in full."""
        inventory = Inventory(self._source)
        self._refuse_foreign(graph, inventory)
        earlier = inventory.staged(graph)
        staging = f"{own.STAGING_PREFIX}{time.time_ns():020}-{secrets.token_hex(4)}"
        kept = _where_kept(graph, inventory)
        try:
            self._drop_all(copy.name for copy in earlier if copy.size is None)
            progress.stage("Writing the findings")
            size = self._stage(graph, staging, triples, progress)
            self._refuse_foreign(graph, Inventory(self._source))
        except StoreError as error:
            self._discard(staging)
            raise OutputError(f"{error}\nThe findings were not written. {kept}") from None
        except BaseException:
            self._discard(staging)
            raise
        progress.stage("Replacing the previous findings")
        self._put_in_place(graph, staging, size, progress)
        try:
            self._drop_all([*(copy.name for copy in earlier if copy.size is not None), staging])
        except StoreError as error:
            progress.warn(
                f"{error} The findings are complete in <{graph}>. "
                "A staged copy is left, which the next run removes."
            )

    def check_appendable(self, graph: str) -> None:
        """Fail unless the graph is empty, or is one that `append` made."""
        self._refuse_unless_log(graph)
        self.check_writable()

    def append(self, graph: str, triples: Iterable[ox.Triple]) -> None:
        """Add to a graph that is never replaced, and check that the triples arrived."""
        added = list(dict.fromkeys(_without_blanks(triples)))
        self._refuse_unless_log(graph)
        marks = [*own.marking(graph), own.marker_triple(graph, "appendOnly", ox.Literal(True))]
        for batch in _batched([*marks, *added], self._batch_size):
            self._insert(graph, batch)
        about = shipped("about.rq").with_terms(graph=iri(graph))
        found = set(self._source.construct(about, {"subject": {each.subject for each in added}}))
        # Stores respell numbers and dates, so values are counted and not compared.
        if _properties(added) - _properties(found):
            raise OutputError(f"{self.description}: it did not keep what was added to <{graph}>.")

    def update(
        self, query: Query, values: Values | None = None, *, repeatable: bool = False
    ) -> None:
        """Run a SPARQL Update. Only a `repeatable` one is sent again when its answer is lost."""
        query.require("UPDATE")
        if not self._allow_network:
            refuse_network(query)
        self._update(query.bound(as_bindings(values)) if values else query, repeatable)

    def close(self) -> None:
        self._source.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @abstractmethod
    def _update(self, query: Query, repeatable: bool) -> None: ...

    @abstractmethod
    def _insert(self, graph: str, triples: Sequence[ox.Triple]) -> None: ...

    def _drop(self, graph: str) -> None:
        self._update(shipped("drop.ru").with_terms(graph=iri(graph)), repeatable=True)

    def _discard(self, staging: str) -> None:
        """Try to remove a copy that is of no use. The next run does it otherwise."""
        with suppress(SudoclinkError):
            self._drop(staging)

    def _swap(self, graph: str, staging: str, size: int) -> None:
        self._update(swap_update(graph, staging), repeatable=True)

    def _drop_all(self, graphs: Iterable[str]) -> None:
        for graph in graphs:
            self._drop(graph)

    def _stage(
        self, graph: str, staging: str, triples: Iterable[ox.Triple], progress: Progress
    ) -> int:
        import numpy as np

        hashes = array("q")
        marks = [*own.marking(graph), own.marker_triple(graph, "stagedAs", iri(staging))]
        for batch in _batched(chain(marks, _without_blanks(triples)), self._batch_size):
            self._insert(staging, batch)
            hashes.extend(map(hash, batch))
            progress.advance(len(batch))
        ordered = np.sort(np.asarray(hashes))
        sent = 1 + int(np.count_nonzero(ordered[1:] != ordered[:-1]))
        self._check_size(staging, sent)
        self._insert(staging, [own.marker_triple(graph, "tripleCount", ox.Literal(sent + 1))])
        self._check_size(staging, sent + 1)
        return sent + 1

    def _put_in_place(self, graph: str, staging: str, size: int, progress: Progress) -> None:
        advice = (
            f"<{graph}> may be incomplete. The new findings are complete in <{staging}>. "
            "Run again to put them in place."
        )
        try:
            self._swap(graph, staging, size)
            self._check_size(graph, size)
            is_new = shipped("staged-as.rq").with_terms(graph=iri(graph), staging=iri(staging))
            if not self._source.ask(is_new):
                raise StoreError(f"{self.description}: <{graph}> was not replaced.")
        except StoreError as error:
            raise OutputError(f"{error}\n{advice}") from None
        except KeyboardInterrupt:
            progress.warn(advice)
            raise

    def _check_size(self, graph: str, expected: int) -> None:
        if (size := graph_size(self._source, graph)) != expected:
            raise StoreError(
                f"{self.description}: {expected:,} triples were written to <{graph}>, "
                f"but it holds {size:,}."
            )

    def _refuse_foreign(self, graph: str, inventory: Inventory) -> None:
        marks = self._marks(graph, inventory)
        if any(mark.append_only for mark in marks):
            raise self._refusal(graph, "holds decisions, which are never replaced")
        if not marks and not inventory.staged(graph):
            if graph_exists(self._source, graph):
                raise self._refusal(graph, "was not written by sudoclink, so it is not replaced")
            return
        claimed = max((mark.size or 0 for mark in marks), default=0)
        size = graph_size(self._source, graph)
        foreign = shipped("foreign-triple.rq").with_terms(graph=iri(graph))
        if 0 < claimed < size or (size != claimed and self._source.ask(foreign)):
            raise self._refusal(graph, "holds triples that sudoclink did not write")

    def _refuse_unless_log(self, graph: str) -> None:
        marks = self._marks(graph, Inventory(self._source))
        if not any(mark.append_only for mark in marks) and graph_exists(self._source, graph):
            held = "findings, which each run replaces" if marks else "data of yours"
            raise self._refusal(graph, f"holds {held}, so decisions are not added to it")

    def _marks(self, graph: str, inventory: Inventory) -> list[OwnGraph]:
        if iri(graph).value.startswith(own.STAGING_PREFIX):
            raise self._refusal(graph, "is a name kept for staged copies")
        marks = [mark for mark in inventory.marks(graph) if mark.target == graph]
        if any(mark.version > own.GRAPH_VERSION for mark in marks):
            raise self._refusal(graph, "was written by a newer release of sudoclink")
        return marks

    def _refusal(self, graph: str, cause: str) -> OutputError:
        return OutputError(
            f"{self.description}: the graph <{graph}> {cause}. Choose another graph."
        )


def swap_update(graph: str, staging: str) -> Query:
    terms = {"graph": iri(graph), "staging": iri(staging), "marker": own.marker(graph)}
    return shipped("swap.ru").with_terms(**terms)


def _where_kept(graph: str, inventory: Inventory) -> str:
    if copy := inventory.stand_in(graph):
        return f"The previous findings are complete in <{copy}>."
    if inventory.marks(graph):
        return f"The previous findings are still in <{graph}>."
    return f"<{graph}> is unchanged."


def _without_blanks(triples: Iterable[ox.Triple]) -> Iterator[ox.Triple]:
    """A blank node would be doubled by a repeated request, and Virtuoso refuses them."""
    for triple in triples:
        if isinstance(triple.subject, ox.BlankNode) or isinstance(triple.object, ox.BlankNode):
            raise InputError(f"A blank node cannot be written to a store: {triple}")
        yield triple


def _batched(triples: Iterable[ox.Triple], size: int) -> Iterator[list[ox.Triple]]:
    remaining = iter(triples)
    while batch := list(islice(remaining, size)):
        yield batch


def _properties(triples: Iterable[ox.Triple]) -> Counter[tuple[object, object]]:
    return Counter((triple.subject, triple.predicate) for triple in triples)
