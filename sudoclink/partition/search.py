"""Find the best values of one part, by a pruned search of its reference partitions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sudoclink.errors import LimitError
from sudoclink.partition.graph import ALWAYS, Edges, EdgeTable, Labels, Nodes
from sudoclink.partition.labels import connect, join, singletons
from sudoclink.partition.values import Value, undominated, value_above

MAX_PARTITIONS = 4000
_SAMPLE = 512

_Broken = tuple[int, ...]
"""For each criterion, the strength of its strongest unsatisfied edge on one side, or 0."""


@dataclass(frozen=True, slots=True, eq=False)
class Best:
    """A best value of a part, and the finest partition that has it."""

    value: Value
    reference: Labels
    """One label for each of the part's nodes, in their order."""


class _Layer(NamedTuple):
    """The edges of one criterion at one level."""

    criterion: int
    level: int
    first: Nodes
    second: Nodes

    def has_edge_inside(self, labels: Labels) -> bool:
        # A dense layer that is broken at all is nearly always broken in a small sample.
        stride = len(self.first) // _SAMPLE
        return any(
            (labels.take(self.first[::step]) == labels.take(self.second[::step])).any()
            for step in ((stride, 1) if stride > 1 else (1,))
        )


def _layers(table: EdgeTable) -> list[_Layer]:
    """The layers that have edges, strongest first. The table is in the order of its criteria."""
    layers = []
    starts = [0, *((table.criterion[1:] != table.criterion[:-1]).nonzero()[0] + 1).tolist()]
    for start, end in zip(starts, [*starts[1:], len(table.level)], strict=True):
        first, second, levels, criterion = table.select(slice(start, end))
        present = np.bincount(levels.view(np.uint8)).nonzero()[0].astype(np.int8)
        for level in present.tolist():
            rows = (levels == level).nonzero()[0]
            layers.append(_Layer(int(criterion[0]), level, first[rows], second[rows]))
    return sorted(layers, key=lambda layer: -abs(layer.level))


class _Search:
    """Coarsening a partition can only help closeness and only harm farness; that prunes it."""

    def __init__(self, criteria: Sequence[Edges], size: int, table: EdgeTable, limit: int) -> None:
        self.criteria, self.limit = criteria, limit
        layers = _layers(table)
        self.farness = [layer for layer in layers if layer.level < 0]
        self.finest = singletons(size)
        # For each criterion, what each threshold holds together, strongest first. A threshold
        # that adds nothing to the one before it is no real choice.
        self.ladders: dict[int, list[tuple[int, Labels]]] = {}
        for layer in layers:
            if layer.level == ALWAYS:
                self.finest = connect(self.finest, layer.first, layer.second)
            elif layer.level > 0:
                ladder = self.ladders.get(layer.criterion, [])
                before = ladder[-1][1] if ladder else self.finest
                after = connect(before, layer.first, layer.second)
                if after is not before:
                    self.ladders[layer.criterion] = [*ladder, (layer.level, after)]
        self.evaluated: dict[bytes, _Broken] = {}

    def broken_farness(self, labels: Labels) -> _Broken:
        key = labels.tobytes()
        if key not in self.evaluated:
            if len(self.evaluated) >= self.limit:
                raise self.too_many()
            broken = [0] * len(self.criteria)
            for layer in self.farness:
                if not broken[layer.criterion] and layer.has_edge_inside(labels):
                    broken[layer.criterion] = -layer.level
            self.evaluated[key] = tuple(broken)
        return self.evaluated[key]

    def broken_closeness(self, labels: Labels) -> _Broken:
        broken = [0] * len(self.criteria)
        for criterion, ladder in self.ladders.items():
            split = (level for level, held in ladder if (labels.take(held) != labels).any())
            broken[criterion] = next(split, 0)
        return tuple(broken)

    def candidates(self) -> Iterator[Labels]:
        """Valid reference partitions, among which are those of all the best values."""
        # The most harmful criteria go first: the harmless ones are then settled in one step.
        ladders = sorted(
            self.ladders.values(), key=lambda ladder: -sum(self.broken_farness(ladder[-1][1]))
        )
        coarsest = [self.finest]
        for ladder in reversed(ladders):
            coarsest.append(join(coarsest[-1], ladder[-1][1]))
        frontier = [self.finest]
        for ladder, rest in zip(ladders, coarsest[-2::-1], strict=True):
            reached: dict[bytes, Labels] = {}
            for floor in frontier:
                for held in [*(held for _, held in reversed(ladder)), floor]:
                    chosen = join(floor, held)
                    if ALWAYS in self.broken_farness(chosen):
                        continue
                    ceiling = join(chosen, rest)
                    broken = self.broken_farness(ceiling)
                    if broken == self.broken_farness(chosen):
                        yield ceiling  # The remaining criteria can have their way at no cost.
                    else:
                        reached[chosen.tobytes()] = chosen
                    if broken == self.broken_farness(floor):
                        break  # A stronger threshold would save no farness level.
            frontier = list(reached.values())
        yield from frontier

    def too_many(self) -> LimitError:
        names = ", ".join(self.criteria[criterion].name for criterion in sorted(self.ladders))
        return LimitError(
            f"the closeness criteria ({names}) give more than {self.limit} ways to group "
            f"{len(self.finest)} entities; use fewer criteria, or fewer closeness levels"
        )


def best_values(
    criteria: Sequence[Edges], size: int, table: EdgeTable, limit: int
) -> tuple[Best, ...]:
    """All the best values, by the global semantics, of edges that allow a valid partition."""
    search = _Search(criteria, size, table, limit)
    references = {}
    for labels in search.candidates():
        closeness, farness = search.broken_closeness(labels), search.broken_farness(labels)
        references[value_above(criteria, closeness, farness)] = labels
    tiers = [edges.tier for edges in criteria]
    return tuple(Best(value, references[value]) for value in undominated(list(references), tiers))
