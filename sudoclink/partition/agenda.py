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
        items = self._items(farness)
        items.sort(key=lambda item: (self._hold(item.mover), self._hold(item.other)))
        yield from self._imposed(farness)
        yield from items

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

    def _items(self, table: EdgeTable) -> list[Item]:
        """One item for each pair of atoms, with the strongest edge between them."""
        if not len(table.level):
            return []
        atom_of, atoms = self._workspace.atom_of, self._workspace.atoms
        one, other = atom_of[table.first], atom_of[table.second]
        pair = np.minimum(one, other).astype(np.int64) * len(atom_of) + np.maximum(one, other)
        rows = np.lexsort((table.second, table.first, -np.abs(table.level), pair))
        rows = rows[np.diff(pair[rows], prepend=-1).nonzero()[0]]
        edges = self._graph.listed(table.select(rows))
        items = []
        for first, second, edge in zip(
            one[rows].tolist(), other[rows].tolist(), edges, strict=True
        ):
            mover, stayer = sorted((atoms[first], atoms[second]), key=self._hold)
            items.append(Item(mover, stayer, edge))
        return items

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
