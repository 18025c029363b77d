"""Chains of `always` edges that join the two ends of a `never` edge, so that nothing is valid."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sudoclink.partition.graph import ALWAYS, NEVER, CriteriaGraph, Edge
from sudoclink.partition.labels import connect, singletons


@dataclass(frozen=True, slots=True)
class Chain:
    nodes: tuple[int, ...]
    always: tuple[Edge, ...]
    """Edge i joins nodes i and i + 1."""
    never: Edge
    """The edge between the first node and the last."""


def set_conflicts_aside(graph: CriteriaGraph) -> tuple[CriteriaGraph, tuple[Chain, ...]]:
    """A graph that has a valid partition, and the chains that kept `graph` from having one.

    Within a group joined by `always` edges, those edges are dropped whose two ends differ in the
    members that they can never join. No chain survives, and no order of edges is favoured.
    """
    table = graph.table
    is_always = table.level == ALWAYS
    if not is_always.any() or not (is_never := table.level == NEVER).any():
        return graph, ()
    always, never = table.select(is_always), table.select(is_never)
    groups = connect(singletons(graph.size), always.first, always.second)
    never = never.select(never.inside(groups))
    if not len(never.level):
        return graph, ()

    excluded = _adjacency(graph.listed(never))
    kinds: dict[frozenset[int], int] = {}
    kind = np.zeros(graph.size, dtype=np.int32)
    for node, others in excluded.items():
        kind[node] = kinds.setdefault(frozenset(others), len(kinds) + 1)
    steady = always.select(always.inside(kind))
    pieces = connect(singletons(graph.size), steady.first, steady.second).tolist()
    involved = always.select(np.isin(groups[always.first], groups[never.first]))
    chains = _chains(_adjacency(graph.listed(involved)), excluded, pieces)
    return graph.with_edges(table.select(~is_always | table.inside(kind))), chains


_Adjacency = Mapping[int, Mapping[int, Edge]]


def _adjacency(edges: Sequence[Edge]) -> _Adjacency:
    adjacent: dict[int, dict[int, Edge]] = defaultdict(dict)
    for edge in sorted(edges, key=lambda edge: (edge.first, edge.second)):
        adjacent[edge.first].setdefault(edge.second, edge)
        adjacent[edge.second].setdefault(edge.first, edge)
    return adjacent


def _chains(joined: _Adjacency, excluded: _Adjacency, pieces: Sequence[int]) -> tuple[Chain, ...]:
    """Enough chains for each piece with a `never` edge to be at the end of one."""
    chains, reported = [], set()
    for start in sorted(excluded):
        if pieces[start] not in reported:
            chain = _shortest_chain(start, joined, excluded[start])
            chains.append(chain)
            reported |= {pieces[start], pieces[chain.nodes[-1]]}
    return tuple(chains)


def _shortest_chain(start: int, joined: _Adjacency, ends: Mapping[int, Edge]) -> Chain:
    paths: dict[int, tuple[int, ...]] = {start: (start,)}
    queue = deque([start])
    while (node := queue.popleft()) not in ends:
        for other in joined[node]:
            if other not in paths:
                paths[other] = (*paths[node], other)
                queue.append(other)
    path = paths[node]
    return Chain(path, tuple(joined[one][other] for one, other in pairwise(path)), ends[node])
