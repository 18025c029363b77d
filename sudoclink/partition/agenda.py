"""The order in which a repair takes its edges, and the end of each that is asked to move first."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sudoclink.partition.graph import CriteriaGraph, Edge, EdgeTable, Nodes
from sudoclink.partition.workspace import Atom, Workspace

Affinity = Callable[[Nodes, Nodes], float]
"""How much two disjoint groups of nodes look like one thing: above 0 for, below 0 against."""


def mean_affinity(pairs: ArrayLike) -> Affinity:
    """The affinity that averages a symmetric matrix of scores for pairs of nodes."""
    matrix = np.asarray(pairs)
    return lambda one, other: float(matrix[one[:, None], other].mean())


class Item(NamedTuple):
    mover: Atom
    other: Atom
    edge: Edge


class Agenda:
    def __init__(
        self,
        graph: CriteriaGraph,
        workspace: Workspace,
        affinity: Affinity,
        order: Sequence[tuple[int, int]],
    ) -> None:
        self._graph, self._workspace = graph, workspace
        self._affinity, self._order = affinity, order
        self._holds: dict[Atom, tuple[bool, float, int, int]] = {}

    def divisions(self, farness: EdgeTable) -> Iterator[Item]:
        """The edges at the atom that fits its class worst come first."""
        yield from self._imposed(farness)
        # An atom leaves at its first edge, unless an imposed edge took the other end away.
        yield from self._items(farness, once=not self._order)

    def unions(self, closeness: EdgeTable) -> Iterator[Item]:
        """The edges between the atoms with the highest affinity come first."""
        items = self._items(closeness)
        if len(items) > 1:
            items.sort(key=lambda item: -self._affinity(_array(item.mover), _array(item.other)))
        yield from self._imposed(closeness)
        yield from items

    def _imposed(self, table: EdgeTable) -> Iterator[Item]:
        atom = self._workspace.atom
        for mover, other in self._order:
            found = (table.first == min(mover, other)) & (table.second == max(mover, other))
            for edge in self._graph.listed(table.select(found)):
                yield Item(atom(mover), atom(other), edge)

    def _items(self, table: EdgeTable, *, once: bool = False) -> list[Item]:
        """The strongest edge of each pair of atoms, or of each mover, the loosest mover first."""
        if not len(table.level):
            return []
        atom_of, atoms = self._workspace.atom_of, self._workspace.atoms
        one, other = atom_of[table.first], atom_of[table.second]
        keys = np.bincount(np.concatenate([one, other])).nonzero()[0].tolist()
        ranked = sorted((atoms[key] for key in keys), key=self._hold)
        rank = np.empty(len(atom_of), dtype=np.int64)
        rank[[atom.nodes[0] for atom in ranked]] = np.arange(len(ranked))
        mover, stayer = np.minimum(rank[one], rank[other]), np.maximum(rank[one], rank[other])
        group = mover if once else mover * len(ranked) + stayer
        rows = np.lexsort((table.second, table.first, -np.abs(table.level), group))
        rows = rows[np.diff(group[rows], prepend=-1).nonzero()[0]]
        edges = self._graph.listed(table.select(rows))
        return [
            Item(ranked[mover[row]], ranked[stayer[row]], edge)
            for row, edge in zip(rows, edges, strict=True)
        ]

    def _hold(self, atom: Atom) -> tuple[bool, float, int, int]:
        """How firmly an atom belongs to its initial class: by source, affinity, then size."""
        if atom not in self._holds:
            is_rest = self._workspace.initial == atom.origin
            is_rest[atom.nodes] = False
            rest = is_rest.nonzero()[0].astype(np.int32)
            fit = self._affinity(_array(atom), rest) if len(rest) else 0.0
            self._holds[atom] = (atom.is_pinned, fit, len(atom.nodes), -atom.nodes[0])
        return self._holds[atom]


def _array(atom: Atom) -> Nodes:
    return np.array(atom.nodes, dtype=np.int32)
