"""The edges of a graph, looked up by node."""

from functools import cached_property

import numpy as np

from sudoclink.partition.graph import CriteriaGraph, EdgeTable, Nodes
from sudoclink.partition.labels import sort_by


class Neighbours:
    """An index of a graph's edges, built at its first use."""

    def __init__(self, graph: CriteriaGraph) -> None:
        self._graph = graph

    @cached_property
    def _index(self) -> tuple[EdgeTable, list[int]]:
        size, (first, second, level, criterion) = self._graph.size, self._graph.table
        both_ways = EdgeTable(
            np.concatenate([first, second]),
            np.concatenate([second, first]),
            np.concatenate([level, level]),
            np.concatenate([criterion, criterion]),
        )
        ends = np.bincount(both_ways.first, minlength=size).cumsum().tolist()
        return both_ways.select(sort_by(both_ways.first, size)), [0, *ends]

    def of(self, node: int) -> EdgeTable:
        """The edges at a node, turned so that `first` is that node."""
        table, starts = self._index
        return table.select(slice(starts[node], starts[node + 1]))

    def affinity(self, one: Nodes, other: Nodes) -> float:
        """Closeness edges minus farness edges between two groups, for each pair of nodes."""
        fewer, more = sorted((one, other), key=len)
        table, starts = self._index
        is_wanted = np.zeros(self._graph.size, dtype=np.bool_)
        is_wanted[more] = True
        balance = 0
        for node in fewer.tolist():
            rows = slice(starts[node], starts[node + 1])
            balance += int(np.sign(table.level[rows][is_wanted[table.second[rows]]]).sum())
        return balance / (len(one) * len(other))
