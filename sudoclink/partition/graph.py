"""The input of the method: numbered nodes, and one set of symbolic edges for each criterion."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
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


@dataclass(frozen=True, slots=True, eq=False)
class CriteriaGraph:
    """Nodes 0 to `size - 1`, and the edges of each criterion."""

    size: int
    criteria: tuple[Edges, ...]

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
