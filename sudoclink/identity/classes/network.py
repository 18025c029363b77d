"""A linkset as an undirected graph on numbered resources."""

from collections.abc import Sequence
from functools import cached_property
from urllib.parse import unquote

import numpy as np
from scipy.sparse import csr_array

from sudoclink.identity.arrays import Floats, Ints, distinct, incidence, row_sizes
from sudoclink.identity.datasets import Datasets
from sudoclink.partition.labels import connect, singletons
from sudoclink.terms import Link

_ENOUGH_PARTNERS = 20
_MOSTLY_UNIQUE = 0.1


class Network:
    """Links between the same two resources, in either direction, make one edge."""

    def __init__(self, links: Sequence[Link], datasets: Datasets) -> None:
        self.resources = sorted({end for link in links for end in (link.subject, link.object)})
        self.number = {resource: node for node, resource in enumerate(self.resources)}
        ends = np.array(
            [(self.number[link.subject], self.number[link.object]) for link in links], np.int64
        ).reshape(-1, 2)
        keys, self.edge_of_link = np.unique(
            ends.min(axis=1) << 32 | ends.max(axis=1), return_inverse=True
        )
        self.keys: Ints = keys
        self.first: Ints = keys >> 32
        self.second: Ints = keys & 0xFFFFFFFF
        self.links: list[list[Link]] = [[] for _ in keys]
        for link, edge in zip(links, self.edge_of_link.tolist(), strict=True):
            self.links[edge].append(link)
        homes = [datasets.of(resource) for resource in self.resources]
        self.dataset_names = sorted(set(homes))
        numbered = {name: number for number, name in enumerate(self.dataset_names)}
        self.dataset: Ints = np.array([numbered[home] for home in homes], dtype=np.int64)

    def __len__(self) -> int:
        return len(self.keys)

    def edge(self, one: int, other: int) -> int | None:
        key = min(one, other) << 32 | max(one, other)
        position = int(np.searchsorted(self.keys, key))
        return position if position < len(self) and self.keys[position] == key else None

    def components(self, edges: Ints) -> Ints:
        """The identity classes that some edges make, each labelled with its first node."""
        ends = self.first[edges].astype(np.int32), self.second[edges].astype(np.int32)
        return connect(singletons(len(self.resources)), *ends).astype(np.int64)

    @cached_property
    def adjacency(self) -> csr_array:
        size = len(self.resources)
        return incidence(*self.both_ways, (size, size))

    @cached_property
    def both_ways(self) -> tuple[Ints, Ints]:
        return np.append(self.first, self.second), np.append(self.second, self.first)

    @cached_property
    def degrees(self) -> Ints:
        return row_sizes(self.adjacency)

    @cached_property
    def spellings(self) -> Ints:
        """Equal for IRIs that differ only in their scheme, case or percent-encoding."""
        seen: dict[str, int] = {}
        forms = (unquote(iri).casefold().partition(":")[2].rstrip("/") for iri in self.resources)
        return np.array([seen.setdefault(form, len(seen)) for form in forms], dtype=np.int64)

    @cached_property
    def duplicate_rates(self) -> Floats:
        """For each dataset, how often a resource linked to it is linked to several of its names.

        It is 1 for a dataset that does so often, or of which too little is known.
        """
        node, partner = self.both_ways
        size = len(self.dataset_names)
        dataset_of = np.zeros(len(self.resources), dtype=np.int64)
        dataset_of[self.spellings] = self.dataset
        named = distinct(node << 32 | self.spellings[partner])
        groups = (named >> 32) * size + dataset_of[named & 0xFFFFFFFF]
        group, counts = np.unique(groups, return_counts=True)
        total = np.bincount(group % size, minlength=size)
        rates = (np.bincount(group % size, counts > 1, size) + 0.5) / (total + 1)
        return np.where((total >= _ENOUGH_PARTNERS) & (rates <= _MOSTLY_UNIQUE), rates, 1.0)
