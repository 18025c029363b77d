"""Order sets of names by inclusion: a set that holds another stands for one of its units."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from sudoclink.blocking.order import Order
from sudoclink.institutions.usage import commonest

Node = frozenset[Hashable]


class Chain(NamedTuple):
    heads: frozenset[Hashable]
    units: tuple[str, ...]
    """Keys, from the widest unit to the narrowest."""

    def nodes(self) -> Iterator[Node]:
        """What the chain names: its narrowest unit, or else each of its institutions."""
        if self.units:
            yield self.heads.union(self.units)
        else:
            yield from (frozenset([head]) for head in self.heads)


@dataclass(frozen=True)
class Hierarchy:
    own_name: Mapping[Node, str]
    """The key of the narrowest name of each node but the top-level ones."""
    same_as: Mapping[Node, Node]
    """For each node, the fullest way of writing its unit."""
    parents: Mapping[Node, frozenset[Node]]
    """For each of those fullest nodes."""


def build_hierarchy(chains: Mapping[Chain, int], *, conflate: bool = True) -> Hierarchy:
    """Every chain also brings the wider units on it, even those that nobody names alone."""
    narrowest: defaultdict[Node, Counter[str]] = defaultdict(Counter)
    tops: set[Node] = set()
    for (heads, units), count in chains.items():
        tops.update(frozenset([head]) for head in heads)
        for depth, key in enumerate(units, 1):
            narrowest[heads.union(units[:depth])][key] += count
    own_name = {node: commonest(keys) for node, keys in narrowest.items()}
    nodes = [*tops, *own_name]
    edges = _cover_edges(nodes)
    same_as = {node: node for node in nodes}
    if conflate:
        same_as |= _conflated(edges, own_name)
        # A department that two faculties have, written without either, is not above the two.
        edges = [edge for edge in edges if own_name.get(edge[0]) != own_name[edge[1]]]
    return Hierarchy(own_name, same_as, _parents(edges, same_as))


def _cover_edges(nodes: list[Node]) -> list[tuple[Node, Node]]:
    if not nodes:
        return []
    order = Order.of(nodes, [1] * len(nodes))
    pairs = zip(order.general.tolist(), order.specific.tolist(), strict=True)
    return [(nodes[general], nodes[specific]) for general, specific in pairs]


def _conflated(edges: list[tuple[Node, Node]], own_name: Mapping[Node, str]) -> dict[Node, Node]:
    """`Bonn, Anatomy` is `Bonn, Medicine, Anatomy`, if no other node could complete it."""
    fuller: defaultdict[Node, list[Node]] = defaultdict(list)
    for general, specific in edges:
        if own_name.get(general) == own_name[specific]:
            fuller[general].append(specific)
    same_as: dict[Node, Node] = {}
    for node in sorted(fuller, key=len, reverse=True):
        if len(fuller[node]) == 1:
            same_as[node] = same_as.get(fuller[node][0], fuller[node][0])
    return same_as


def _parents(
    edges: list[tuple[Node, Node]], same_as: Mapping[Node, Node]
) -> dict[Node, frozenset[Node]]:
    """The edges between conflated nodes, without those that others imply or that close a cycle."""
    above: dict[Node, set[Node]] = {node: set() for node in same_as.values()}
    for general, specific in sorted(edges, key=lambda edge: [_rank(node) for node in edge]):
        parent, unit = same_as[general], same_as[specific]
        if parent != unit and unit not in _ancestors(above[parent], above):
            above[unit].add(parent)
    for node, parents in above.items():
        if len(node) > 1:
            parents.update(top for name in node if (top := frozenset([name])) in above)
    return {
        node: frozenset(parents - _ancestors(set().union(*map(above.__getitem__, parents)), above))
        for node, parents in above.items()
    }


def _ancestors(start: set[Node], above: Mapping[Node, set[Node]]) -> set[Node]:
    """These nodes, and all those above them."""
    reached, front = set(start), start
    while front := {parent for node in front for parent in above[node]} - reached:
        reached |= front
    return reached


def _rank(node: Node) -> tuple[int, list[str]]:
    return len(node), sorted(map(str, node))
