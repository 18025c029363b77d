"""The part of a catalogue that repairs touch, as quads in memory."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import pyoxigraph as ox

from sudoclink.namespaces import RDF

Node = Any
"""Any term. Pyoxigraph's own unions differ from one position of a triple to the next."""
Graph = ox.NamedNode | None

FIRST, REST, NIL = (ox.NamedNode(RDF + name) for name in ("first", "rest", "nil"))


class Quad(NamedTuple):
    subject: Node
    predicate: Node
    object: Node
    graph: Graph = None

    @property
    def blanks(self) -> list[Node]:
        return [node for node in (self.subject, self.object) if is_blank(node)]


class Change(NamedTuple):
    removed: frozenset[Quad] = frozenset()
    added: frozenset[Quad] = frozenset()

    def inverse(self) -> "Change":
        return Change(self.added, self.removed)


def is_blank(node: Node) -> bool:
    return isinstance(node, ox.BlankNode)


def is_named(node: Node) -> bool:
    return isinstance(node, ox.NamedNode)


def in_order(quads: Iterable[Quad]) -> list[Quad]:
    """Sorted without regard to blank labels, which change from one reading to the next."""
    return sorted(
        quads,
        key=lambda quad: (str(quad.graph), *("~" if is_blank(n) else str(n) for n in quad[:3])),
    )


class Excerpt:
    def __init__(self) -> None:
        self._out: defaultdict[Node, set[Quad]] = defaultdict(set)
        self._in: defaultdict[Node, set[Quad]] = defaultdict(set)
        self.read: set[Node] = set()
        """The IRIs whose every triple is here."""
        self.read_backwards: set[Node] = set()
        """The IRIs for which every triple that points at them is here."""
        self.partly_known: set[Node] = set()
        """Blank nodes with triples that may be missing here, which no change may touch."""

    def __contains__(self, quad: Quad) -> bool:
        return quad in self._out.get(quad.subject, ())

    def __iter__(self) -> Iterator[Quad]:
        return (quad for quads in self._out.values() for quad in quads)

    def about(self, node: Node) -> set[Quad]:
        return self._out.get(node) or set()

    def pointing_at(self, node: Node) -> set[Quad]:
        return self._in.get(node) or set()

    def add(self, quads: Iterable[Quad]) -> None:
        for quad in quads:
            self._out[quad.subject].add(quad)
            if not isinstance(quad.object, ox.Literal):
                self._in[quad.object].add(quad)

    def apply(self, change: Change) -> None:
        for quad in change.removed:
            self.about(quad.subject).discard(quad)
            self.pointing_at(quad.object).discard(quad)
        self.add(change.added)

    def description(self, node: Node) -> set[Quad]:
        """What is said of a node, and of the blank nodes and list cells that hang from it."""
        found: set[Quad] = set()
        waiting = [node]
        while waiting:
            fresh = self.about(waiting.pop()) - found
            found |= fresh
            waiting += (
                quad.object for quad in fresh if is_blank(quad.object) or self._is_cell(quad.object)
            )
        return found

    def _is_cell(self, node: Node) -> bool:
        return any(quad.predicate == FIRST for quad in self.about(node))

    def home(self, node: Node) -> Graph:
        """The graph that says most about a node."""
        sizes = Counter(quad.graph for quad in self.about(node))
        return min(sizes, key=lambda graph: (-sizes[graph], str(graph)), default=None)

    def census(self, subjects: set[Node], objects: set[Node]) -> Counter[Quad]:
        """The quads that lead from or to some IRIs. A blank node is known by the way to it.

        Two readings can then be compared, whatever labels they gave.
        """
        counts: Counter[Quad] = Counter()
        starts: list[dict[Node, object]] = [{root: root} for root in subjects]
        for root in objects:
            holders = {quad.subject for quad in self.pointing_at(root) if is_blank(quad.subject)}
            starts.append({node: (root,) for node in holders if not self.pointing_at(node)})
        for ways in starts:
            waiting = list(ways)
            for node in waiting:
                for quad in in_order(self.about(node)):
                    end = quad.object
                    if is_blank(end):
                        end = ways[node] if quad.predicate == REST else (ways[node], quad.predicate)
                        if quad.object not in ways:
                            ways[quad.object] = end
                            waiting.append(quad.object)
                    counts[Quad(ways[node], quad.predicate, end, quad.graph)] += 1
        return counts
