"""The global and local semantics: split a graph into parts, and choose among their best values."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sudoclink.errors import InputError
from sudoclink.partition.chains import Chain, set_conflicts_aside
from sudoclink.partition.graph import CriteriaGraph, EdgeTable, Labels, Nodes
from sudoclink.partition.labels import canonical, connect, singletons, sort_by
from sudoclink.partition.search import MAX_PARTITIONS, Best, best_values
from sudoclink.partition.target import Target, crucial_for
from sudoclink.partition.values import value_on

Semantics = Literal["local", "global"]
SEMANTICS: tuple[Semantics, ...] = get_args(Semantics)


@dataclass(frozen=True, slots=True, eq=False)
class Part:
    """Nodes that are judged together, with their best values."""

    nodes: Nodes
    best: tuple[Best, ...]
    edges: EdgeTable
    """Its inner edges, between positions in `nodes`."""
    rows: NDArray[np.intp]
    """Where those edges are in the table of the solution's graph."""


Score = Callable[[Part, Best], float]
"""A caller's opinion of one of a part's best values. Higher is better."""


@dataclass(frozen=True, slots=True, eq=False)
class Solution:
    graph: CriteriaGraph
    """The graph that was solved: the given one, less the `always` edges that made conflicts."""
    components: Labels
    """The connected components of all its closeness edges."""
    parts: tuple[Part, ...]
    """Local: the incoherent components. Global: the whole graph, if it has an edge."""
    conflicts: tuple[Chain, ...]

    def is_best(self, partition: ArrayLike) -> bool:
        """Whether a partition has a best value on every part, and satisfies all other edges."""
        labels = canonical(partition, self.graph.size)
        broken = self.graph.table.unsatisfied(labels)
        for part in self.parts:
            value = value_on(self.graph.criteria, part.edges, labels[part.nodes])
            if all(best.value != value for best in part.best):
                return False
            broken[part.rows] = False
        return not broken.any()

    def rank(self, initial: ArrayLike, score: Score | None = None) -> list[list[Best]]:
        """Each part's best values, the preferred one first.

        The score decides. Then comes a value that `initial` already has, then the one whose
        reference partition breaks the fewest edges, then the one that disturbs the fewest nodes.
        """
        labels = canonical(initial, self.graph.size)
        return [_ranked(part, labels[part.nodes], score) for part in self.parts]

    def choose(self, initial: ArrayLike, score: Score | None = None) -> Target:
        """The target made of each part's preferred value."""
        return self.target([ranked[0] for ranked in self.rank(initial, score)])

    def target(self, chosen: Sequence[Best]) -> Target:
        """The target made of one given best value for each part."""
        if len(chosen) != len(self.parts) or any(
            best not in part.best for part, best in zip(self.parts, chosen, strict=True)
        ):
            raise InputError("a target needs one of each part's best values, in the parts' order")
        reference = self.components.copy()
        is_crucial = np.ones(len(self.graph.table.level), dtype=np.bool_)
        for part, best in zip(self.parts, chosen, strict=True):
            reference[part.nodes] = part.nodes[best.reference]
            is_crucial[part.rows] = crucial_for(part.edges, best.value)
        return Target(self.graph, reference, is_crucial)


def _ranked(part: Part, initial: Labels, score: Score | None) -> list[Best]:
    if len(part.best) == 1:
        return list(part.best)
    broken = part.edges.select(part.edges.unsatisfied(initial))

    def preference(best: Best) -> tuple[float, bool, int, int]:
        unaccepted = crucial_for(broken, best.value)
        disturbed = np.zeros(len(initial), dtype=np.bool_)
        disturbed[broken.first[unaccepted]] = disturbed[broken.second[unaccepted]] = True
        return (
            -score(part, best) if score else 0.0,
            bool(disturbed.any()),
            int(np.count_nonzero(part.edges.unsatisfied(best.reference))),
            int(np.count_nonzero(disturbed)),
        )

    return sorted(part.best, key=preference)


def solve(
    graph: CriteriaGraph, semantics: Semantics = "local", *, limit: int = MAX_PARTITIONS
) -> Solution:
    """Find all best values. A part that needs over `limit` partitions tried is a LimitError."""
    if semantics not in SEMANTICS:
        raise InputError(f"unknown semantics {semantics!r}: use {' or '.join(SEMANTICS)}")
    graph, conflicts = set_conflicts_aside(graph)
    table = graph.table
    close = (table.level > 0).nonzero()[0]
    components = connect(singletons(graph.size), table.first[close], table.second[close])
    if semantics == "local":
        pieces = list(_incoherent(table, components))
    else:
        rows = np.arange(len(table.level))
        pieces = [(singletons(graph.size), table, rows)] if len(rows) else []
    parts = tuple(
        Part(nodes, best_values(graph.criteria, len(nodes), edges, limit), edges, rows)
        for nodes, edges, rows in pieces
    )
    return Solution(graph, components, parts, conflicts)


def _incoherent(
    table: EdgeTable, components: Labels
) -> Iterator[tuple[Nodes, EdgeTable, NDArray[np.intp]]]:
    """Each component that holds a farness edge: its nodes, its edges and their rows."""
    size = len(components)
    owner = components.take(table.first)
    inside = owner == components.take(table.second)
    is_incoherent = np.zeros(size, dtype=np.bool_)
    is_incoherent[owner[inside & (table.level < 0)]] = True
    if not is_incoherent.any():
        return
    rows = (inside & is_incoherent.take(owner)).nonzero()[0]
    rows = rows[sort_by(owner[rows], size)]
    members = is_incoherent[components].nonzero()[0].astype(np.int32)
    members = members[sort_by(components[members], size)]
    later = is_incoherent.nonzero()[0][1:].astype(np.int32)
    position = np.empty(size, dtype=np.int32)
    for nodes, own in zip(
        np.split(members, components[members].searchsorted(later)),
        np.split(rows, owner[rows].searchsorted(later)),
        strict=True,
    ):
        position[nodes] = singletons(len(nodes))
        first, second, level, criterion = table.select(own)
        yield nodes, EdgeTable(position.take(first), position.take(second), level, criterion), own
