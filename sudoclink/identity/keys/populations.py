"""The two sides of a linkset, found in the one graph that describes both."""

import re
from collections import Counter
from collections.abc import Sequence

from sudoclink.identity.keys.graph import Graph
from sudoclink.terms import Link

_NAMESPACE = re.compile(r"[^/]*//[^/]*/(?:[^/#\d]*[/#])*|(?:[^/#:\d]*[/#:])*")
"""An IRI up to its last part, or up to its first part with a digit."""

Population = tuple[str, str]


def split_sides(graph: Graph, links: Sequence[Link]) -> tuple[list[int], list[int], set[Link]]:
    """The left and the right nodes, and the links that go from right to left.

    A side holds its linked resources, and the others of the same namespace and class.
    """
    resources = graph.resources()
    populations = {graph.nodes[node]: _populations(graph, node) for node in resources}
    described = [
        each for each in links if each.subject in populations and each.object in populations
    ]
    ways = {each: (populations[each.subject][0], populations[each.object][0]) for each in described}
    counts = Counter(ways.values())
    backwards = {
        link for link, way in ways.items() if (counts[way[::-1]], way) > (counts[way], way[::-1])
    }
    ends = [link[::-2] if link in backwards else link[::2] for link in described]
    linked = [{pair[which] for pair in ends} for which in (0, 1)]
    sides = []
    for own, other in (linked, linked[::-1]):
        kinds = {kind for iri in own for kind in populations[iri]}
        sides.append(
            [
                node
                for node in resources
                if (iri := graph.nodes[node]) in own
                or (iri not in other and not kinds.isdisjoint(populations[iri]))
            ]
        )
    return sides[0], sides[1], backwards


def _populations(graph: Graph, node: int) -> list[Population]:
    namespace = _NAMESPACE.match(graph.nodes[node])
    assert namespace is not None
    return [(namespace[0], kind) for kind in sorted(graph.types.get(node, ())) or [""]]
