"""The input of the method: numbered nodes, and one set of symbolic edges for each criterion."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sudoclink.errors import InputError

ALWAYS = 127
NEVER = -127

Nodes = NDArray[np.int32]
Labels = NDArray[np.int32]
"""A partition: two nodes are in one class when they have the same label."""
Mask = NDArray[np.bool_]


def symbol(level: int) -> str:
    """A level as it is written: `always`, `++`, `neutral`, `-` or `never`."""
    named = {ALWAYS: "always", NEVER: "never", 0: "neutral"}
    return named.get(level) or ("+" if level > 0 else "-") * abs(int(level))


class Edge(NamedTuple):
    criterion: str
    first: int
    second: int
    level: int


@dataclass(frozen=True, slots=True, eq=False)
class Edges:
    """The pairs on which one criterion is not neutral, each given once with `first < second`."""

    name: str
    closeness_levels: int
    """How many levels lie between neutral and `always`."""
    farness_levels: int
    """How many levels lie between neutral and `never`."""
    first: Nodes
    second: Nodes
    level: NDArray[np.int8]
    """k for k plus signs, -k for k minus signs, `ALWAYS` or `NEVER`."""
    tier: int = 0
    """A lower tier is compared first."""

    def __post_init__(self) -> None:
        if not len(self.first) == len(self.second) == len(self.level):
            raise InputError(f"criterion {self.name}: its three arrays differ in length")

    def __len__(self) -> int:
        return len(self.level)

    def check(self, size: int) -> None:
        if self.first.min() < 0 or self.second.max() >= size or (self.first >= self.second).any():
            raise InputError(
                f"criterion {self.name}: every edge needs 0 <= first < second < {size}"
            )
        level = self.level
        undeclared = (level > self.closeness_levels) | (level < -self.farness_levels)
        wrong = (level == 0) | (undeclared & (np.abs(level) != ALWAYS))
        if wrong.any():
            raise InputError(
                f"criterion {self.name}: an edge has level {level[wrong][0]}, but it declares "
                f"{self.closeness_levels} closeness and {self.farness_levels} farness levels"
            )

    @classmethod
    def from_pairs(cls, name: str, levels: Mapping[tuple[int, int], int], tier: int = 0) -> Self:
        """Edges from `{(node, node): level}`, with as many levels as they use."""
        rows = [(min(pair), max(pair), level) for pair, level in levels.items() if level]
        first, second, level = np.array(rows, dtype=np.int32).reshape(-1, 3).T.copy()
        if (np.abs(level) > ALWAYS).any():
            raise InputError(f"criterion {name}: a level is outside {NEVER} to {ALWAYS}")
        soft = level[np.abs(level) != ALWAYS]
        closeness, farness = int(soft.max(initial=0)), -int(soft.min(initial=0))
        return cls(name, closeness, farness, first, second, level.astype(np.int8), tier)

    def select(self, which: Mask | NDArray[np.intp]) -> Self:
        return replace(
            self, first=self.first[which], second=self.second[which], level=self.level[which]
        )


class EdgeTable(NamedTuple):
    """The edges of all criteria in one set of columns, so that one array operation covers them."""

    first: Nodes
    second: Nodes
    level: NDArray[np.int8]
    criterion: NDArray[np.int16]
    """Positions in `CriteriaGraph.criteria`."""

    def select(self, which: Mask | NDArray[np.intp] | slice) -> "EdgeTable":
        if isinstance(which, np.ndarray) and which.dtype == np.bool_:
            which = which.nonzero()[0]
        return EdgeTable(
            self.first[which], self.second[which], self.level[which], self.criterion[which]
        )

    def inside(self, labels: Labels) -> Mask:
        """Which edges have both ends in one class."""
        inside: Mask = labels.take(self.first) == labels.take(self.second)
        return inside

    def unsatisfied(self, labels: Labels) -> Mask:
        """Closeness edges between classes, and farness edges inside one."""
        return self.inside(labels) ^ (self.level > 0)


@dataclass(frozen=True, eq=False)
class CriteriaGraph:
    """Nodes 0 to `size - 1`, and the edges of each criterion."""

    size: int
    criteria: tuple[Edges, ...]

    @cached_property
    def table(self) -> EdgeTable:
        """All the edges, checked against the size and the declared levels."""
        used = {index: edges for index, edges in enumerate(self.criteria) if len(edges)}
        for edges in used.values():
            edges.check(self.size)
        nodes, levels = np.empty(0, np.int32), np.empty(0, np.int8)
        return EdgeTable(
            np.concatenate([nodes, *(edges.first for edges in used.values())], dtype=np.int32),
            np.concatenate([nodes, *(edges.second for edges in used.values())], dtype=np.int32),
            np.concatenate([levels, *(edges.level for edges in used.values())], dtype=np.int8),
            np.array(list(used), np.int16).repeat([len(edges) for edges in used.values()]),
        )

    def listed(self, table: EdgeTable) -> list[Edge]:
        """Rows of this graph's table as plain values."""
        return [
            Edge(self.criteria[criterion].name, first, second, level)
            for first, second, level, criterion in zip(
                *(column.tolist() for column in table), strict=True
            )
        ]

    def with_edges(self, table: EdgeTable) -> "CriteriaGraph":
        """The same nodes and criteria, with some rows of this graph's table as the only edges."""
        criteria = []
        for index, edges in enumerate(self.criteria):
            first, second, level, _ = table.select(table.criterion == index)
            criteria.append(replace(edges, first=first, second=second, level=level))
        return CriteriaGraph(self.size, tuple(criteria))

    def subgraph(self, nodes: ArrayLike) -> "CriteriaGraph":
        """The graph on some nodes. Node i of the result is `nodes[i]`."""
        kept = np.asarray(nodes, dtype=np.int32)
        position = np.full(self.size, -1, dtype=np.int32)
        position[kept] = np.arange(len(kept), dtype=np.int32)
        criteria = []
        for edges in self.criteria:
            one, other = position[edges.first], position[edges.second]
            renumbered = replace(edges, first=np.minimum(one, other), second=np.maximum(one, other))
            criteria.append(renumbered.select(renumbered.first >= 0))
        return CriteriaGraph(len(kept), tuple(criteria))
