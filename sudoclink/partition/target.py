"""What a repair aims at: one best value for each part."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from sudoclink.partition.graph import CriteriaGraph, Edge, EdgeTable, Labels, Mask
from sudoclink.partition.labels import canonical
from sudoclink.partition.values import Value


def crucial_for(table: EdgeTable, value: Value) -> Mask:
    """Which edges are at or above the value's level for their criterion and side."""
    closeness, farness = np.array(value, dtype=np.int8).reshape(-1, 2).T
    crucial: Mask = table.level >= closeness.take(table.criterion)
    return crucial | (table.level <= farness.take(table.criterion))


@dataclass(frozen=True, eq=False)
class Target:
    """A partition reaches the target exactly when it satisfies every crucial edge."""

    graph: CriteriaGraph
    reference: Labels
    """The finest partition that reaches it."""
    is_crucial: Mask
    """One flag for each row of `graph.table`."""

    @cached_property
    def crucial(self) -> EdgeTable:
        return self.graph.table.select(self.is_crucial)

    def crucial_graph(self) -> CriteriaGraph:
        """The graph with its crucial edges only."""
        return self.graph.with_edges(self.crucial)

    def unaccepted(self, partition: ArrayLike) -> list[Edge]:
        """The crucial edges that a partition does not satisfy."""
        broken = self.crucial.unsatisfied(canonical(partition, self.graph.size))
        return self.graph.listed(self.crucial.select(broken))
