"""A working copy of one record, on which repairs are tried before they count."""

from collections import defaultdict
from collections.abc import Iterable

import pyoxigraph as ox

from sudoclink.patches.excerpt import Change, Excerpt, Graph, Node, Quad, is_blank
from sudoclink.patches.templates import Constant, Template
from sudoclink.store import Query, scratch_source


class Draft:
    def __init__(self, quads: Iterable[Quad]) -> None:
        self._original = frozenset(quads)
        self.quads = set(self._original)

    def graphs_of(self, node: Node) -> set[Graph]:
        return {quad.graph for quad in self.quads if quad.subject == node}

    def run(self, template: Template, graphs: Iterable[Graph], **constants: Constant) -> None:
        """Run an update on each of these graphs in turn."""
        for graph in graphs:
            store = ox.Store()
            store.extend(ox.Quad(*quad[:3]) for quad in self.quads if quad.graph == graph)
            # The store respells some literals, which is no change.
            before = _contents(store, graph)
            template.run(store, **constants)
            after = _contents(store, graph)
            self.quads = (self.quads - (before - after)) | (after - before)

    def swap(self, quads: Iterable[Quad], old: Node, new: Node) -> None:
        """Put one node in the place of another in these quads."""
        chosen = set(quads)
        self.quads = (self.quads - chosen) | {swapped(quad, old, new) for quad in chosen}

    def change(self, excerpt: Excerpt) -> Change:
        """What differs from the original, without the blank nodes that nothing leads to now."""
        removed, added = set(self._original - self.quads), self.quads - self._original
        gained: defaultdict[Node, set[Quad]] = defaultdict(set)
        for quad in added:
            gained[quad.object].add(quad)
        waiting = [quad.object for quad in removed if is_blank(quad.object)]
        while waiting:
            node = waiting.pop()
            if excerpt.pointing_at(node) <= removed and not gained[node] & added:
                lost = excerpt.about(node) - removed
                unborn = {quad for quad in added if quad.subject == node}
                removed |= lost
                added -= unborn
                waiting += (quad.object for quad in lost | unborn if is_blank(quad.object))
        return Change(frozenset(removed), frozenset(quad for quad in added if quad not in excerpt))


def swapped(quad: Quad, old: Node, new: Node) -> Quad:
    return quad._replace(object=new) if quad.object == old else quad._replace(subject=new)


def answers(query: Query, quads: Iterable[Quad], variable: str, nodes: list[Node]) -> set[Quad]:
    """What one of a profile's queries reads in some quads."""
    with scratch_source(ox.Triple(*quad[:3]) for quad in quads) as source:
        found = source.construct(query, {variable: nodes})
        return {Quad(triple.subject, triple.predicate, triple.object) for triple in found}


def _contents(store: ox.Store, graph: Graph) -> set[Quad]:
    return {Quad(quad.subject, quad.predicate, quad.object, graph) for quad in store}
