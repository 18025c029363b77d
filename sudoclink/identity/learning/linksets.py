"""Split the pairs to judge into linksets, one for each two datasets, and gather their sides."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sudoclink.identity.context.graph import ContextGraph
from sudoclink.identity.context.lexicon import Lexicon
from sudoclink.identity.datasets import Datasets
from sudoclink.identity.learning.sides import Pairs, Side

Pair = tuple[str, str]

MAX_LINKSETS = 20
"""The smaller linksets beyond this many are learnt from as one."""


class Linkset(NamedTuple):
    left: Side
    right: Side
    pairs: list[Pair]
    """Each with its left resource first."""
    datasets: Pair | None
    """None for the pool of small linksets."""

    @property
    def links(self) -> Pairs:
        places = [(self.left.places[one], self.right.places[other]) for one, other in self.pairs]
        return Pairs(*np.array(places, dtype=np.int64).T)

    def positions(self, pairs: Iterable[Pair]) -> Pairs:
        """Those of these pairs that have one resource on each side, in either order."""
        lefts, rights = self.left.places, self.right.places
        found = [
            (lefts[one], rights[other])
            for pair in pairs
            for one, other in (pair, pair[::-1])
            if one in lefts and other in rights
        ]
        return Pairs(*np.array(found, dtype=np.int64).reshape(-1, 2).T)


class Linksets:
    def __init__(
        self,
        graph: ContextGraph,
        datasets: Datasets,
        pairs: Sequence[Pair],
        candidates: Iterable[str],
        depth: int,
    ) -> None:
        """`pairs` are described at both ends. `candidates` may be better targets."""
        self._graph, self._depth = graph, depth
        self._partners: defaultdict[str, list[str]] = defaultdict(list)
        for one, other in pairs:
            self._partners[one].append(other)
            self._partners[other].append(one)
        self._homes = {iri: datasets.of(iri) for iri in (*self._partners, *candidates)}
        self._members: defaultdict[str, set[str]] = defaultdict(set)
        for resource, home in self._homes.items():
            self._members[home].add(resource)
        self._groups = _by_datasets(pairs, self._homes)

    def __iter__(self) -> Iterator[Linkset]:
        ordered = sorted(self._groups, key=lambda names: (-len(self._groups[names]), names))
        for names in ordered[:MAX_LINKSETS]:
            yield self._linkset(self._groups[names], names)
        if pool := [pair for names in ordered[MAX_LINKSETS:] for pair in self._groups[names]]:
            yield self._linkset(pool, None)

    @cached_property
    def _lexicon(self) -> Lexicon:
        return Lexicon(self._graph)

    def _linkset(self, pairs: list[Pair], names: Pair | None) -> Linkset:
        ends = {one for one, _ in pairs}, {other for _, other in pairs}
        sides = [
            own | (self._members[names[side]] - ends[1 - side]) if names else own
            for side, own in enumerate(ends)
        ]
        return Linkset(self._side(sorted(sides[0])), self._side(sorted(sides[1])), pairs, names)

    def _side(self, resources: list[str]) -> Side:
        partners = [self._partners.get(resource, ()) for resource in resources]
        barred = (
            np.repeat(np.arange(len(resources)), list(map(len, partners))),
            self._graph.numbers(partner for found in partners for partner in found),
        )
        homes = np.unique([self._homes[iri] for iri in resources], return_inverse=True)[1]
        return Side.gather(self._graph, self._lexicon, resources, homes, barred, self._depth)


def _by_datasets(pairs: Sequence[Pair], homes: Mapping[str, str]) -> dict[Pair, list[Pair]]:
    """Each group runs in the direction that most of its links were asserted in."""
    counts = Counter((homes[one], homes[other]) for one, other in pairs)
    groups = defaultdict(list)
    for one, other in pairs:
        forth, back = (homes[one], homes[other]), (homes[other], homes[one])
        if (counts[forth], back) >= (counts[back], forth):
            groups[forth].append((one, other))
        else:
            groups[back].append((other, one))
    return groups
