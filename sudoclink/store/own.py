"""Telling what sudoclink wrote from what the user's catalogue holds."""

from collections.abc import Iterable
from dataclasses import dataclass

import pyoxigraph as ox

from sudoclink.errors import InputError, StoreError
from sudoclink.namespaces import SL
from sudoclink.progress import Progress
from sudoclink.store.options import SourceOptions
from sudoclink.store.query import iri, shipped
from sudoclink.store.source import Row, Source
from sudoclink.terms import mint

GRAPH_VERSION = 1
OWN_PREFIX = "urn:sudoclink:"
STAGING_PREFIX = OWN_PREFIX + "staging:"

# A repair may put a new authority into the catalogue, where it is the user's.
_ADOPTED_PREFIX = OWN_PREFIX + "authority:"
_OWN_TERMS = (SL + "label", SL + "NewAuthority")


def is_own_term(text: str) -> bool:
    """Whether a triple with this IRI in it is a finding or a decision."""
    return text in _OWN_TERMS or (
        text.startswith(OWN_PREFIX) and not text.startswith(_ADOPTED_PREFIX)
    )


def is_own_statement(subject: str, predicate: str, value: str) -> bool:
    return is_own_term(subject) or predicate in _OWN_TERMS or value in _OWN_TERMS


def is_own_triple(triple: ox.Triple | ox.Quad) -> bool:
    value = triple.object
    named = value.value if isinstance(value, ox.NamedNode) else ""
    return is_own_statement(getattr(triple.subject, "value", ""), triple.predicate.value, named)


def marker(graph: str) -> ox.NamedNode:
    return ox.NamedNode(mint("graph", graph))


def marker_triple(graph: str, name: str, value: ox.NamedNode | ox.Literal) -> ox.Triple:
    return ox.Triple(marker(graph), ox.NamedNode(SL + name), value)


def marking(graph: str) -> list[ox.Triple]:
    """The triples that claim a graph as ours."""
    return [
        marker_triple(graph, "graphName", iri(graph)),
        marker_triple(graph, "graphVersion", ox.Literal(GRAPH_VERSION)),
    ]


@dataclass(frozen=True)
class OwnGraph:
    name: str
    target: str
    """The graph that it was written for: itself, unless it is a staged or an archived copy."""
    size: int | None
    """How many triples it claims to hold, once it is complete."""
    append_only: bool
    version: int

    @property
    def is_staging(self) -> bool:
        return self.name.startswith(STAGING_PREFIX)


class Inventory:
    """Our graphs in one store, asked of a source that hides none."""

    def __init__(self, source: Source) -> None:
        self._source = source
        rows = source.select(shipped("own-graphs.rq"))
        self.graphs = sorted(map(_own_graph, rows), key=lambda graph: graph.name)

    def marks(self, name: str) -> list[OwnGraph]:
        return [graph for graph in self.graphs if graph.name == name]

    def staged(self, target: str) -> list[OwnGraph]:
        """The staged copies for a graph, oldest first."""
        return [graph for graph in self.graphs if graph.is_staging and graph.target == target]

    def is_complete(self, graph: OwnGraph) -> bool:
        return graph.size is not None and graph_size(self._source, graph.name) >= graph.size

    def stand_in(self, target: str) -> str | None:
        """The complete staged copy to read, when a write-back stopped with the graph incomplete."""
        sealed = [graph for graph in self.staged(target) if graph.size is not None]
        if not sealed or any(map(self.is_complete, self.marks(target))):
            return None
        return next((graph.name for graph in reversed(sealed) if self.is_complete(graph)), None)


def _own_graph(row: Row) -> OwnGraph:
    values = {name: getattr(term, "value", "") for name, term in row.items()}
    size, version = values.get("size", ""), values.get("version", "")
    return OwnGraph(
        values["graph"],
        values["target"],
        int(size) if size.isdecimal() else None,
        "appendOnly" in values,
        int(version) if version.isdecimal() else GRAPH_VERSION,
    )


def graph_size(source: Source, graph: str) -> int:
    rows = source.select(shipped("graph-size.rq").with_terms(graph=iri(graph)))
    size = getattr(rows[0].get("size"), "value", "") if rows else "0"
    if not size.isdecimal():
        raise StoreError(f"{source.description[0]}: the size of <{graph}> came back as {size!r}.")
    return int(size)


def graph_exists(source: Source, graph: str) -> bool:
    return source.ask(shipped("graph-exists.rq").with_terms(graph=iri(graph)))


@dataclass(frozen=True)
class Scope:
    """Which graphs of one store are read: the chosen ones, or else all but the hidden ones."""

    chosen: tuple[str, ...] | None = None
    hidden: frozenset[str] = frozenset()
    may_sift: bool = False
    """Whether hidden graphs may be read after all, as our triples are then taken out of answers."""
    present: frozenset[str] = frozenset()
    """Those of the graphs that the user named which this store has."""


def choose_scope(
    source: Source, inventory: Inventory | None, options: SourceOptions, progress: Progress
) -> Scope:
    graphs = inventory.graphs if inventory else []
    stand_ins = {}
    if inventory and options.own_data != "exclude":
        stand_ins = _stand_ins(inventory, options.graphs, source.description[0], progress)
    if options.graphs:
        ours = [graph.name for graph in graphs if graph.name in options.graphs]
        if ours and options.own_data == "exclude":
            raise InputError(
                f"{source.description[0]}: <{ours[0]}> holds findings or decisions, "
                "which are never read as catalogue data."
            )
        present = [
            name for name in options.graphs if name in stand_ins or graph_exists(source, name)
        ]
        return Scope(
            tuple(stand_ins.get(name, name) for name in present), present=frozenset(present)
        )
    if options.own_data == "exclude":
        return Scope(hidden=frozenset(graph.name for graph in graphs), may_sift=True)
    staging = {graph.name for graph in graphs if graph.is_staging}
    hidden = frozenset((staging | stand_ins.keys()) - set(stand_ins.values()))
    return Scope(hidden=hidden)


def _stand_ins(
    inventory: Inventory, wanted: Iterable[str], where: str, progress: Progress
) -> dict[str, str]:
    targets = sorted(wanted or {graph.target for graph in inventory.graphs})
    found = {target: copy for target in targets if (copy := inventory.stand_in(target))}
    for target, copy in found.items():
        progress.warn(
            f"{where}: a write-back to <{target}> was cut short, "
            f"so its complete copy in <{copy}> is read instead."
        )
    return found
