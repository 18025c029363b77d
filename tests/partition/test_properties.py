"""The library against an exhaustive search that follows the definitions word for word."""

from functools import cache
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sudoclink.partition import (
    ALWAYS,
    NEVER,
    CriteriaGraph,
    classes,
    mean_affinity,
    repair,
    solve,
    value_of,
)
from sudoclink.partition.labels import connect, singletons
from tests.partition.graphs import graphs, written

seeds = st.integers(0, 2**32).map(np.random.default_rng)
semantics = st.sampled_from(["local", "global"])


@cache
def all_partitions(size):
    if size == 0:
        return [()]
    return [
        (*head, label)
        for head in all_partitions(size - 1)
        for label in range(max(head, default=-1) + 2)
    ]


def triples(edges):
    return list(zip(edges.first.tolist(), edges.second.tolist(), edges.level.tolist(), strict=True))


def plain_value(graph, labels, counts=lambda x, y: True):
    value = []
    for edges in graph.criteria:
        broken = [
            level
            for x, y, level in triples(edges)
            if counts(x, y) and (labels[x] == labels[y]) != (level > 0)
        ]
        if ALWAYS in broken or NEVER in broken:
            return None
        close = [*range(1, edges.closeness_levels + 1), ALWAYS]
        far = [*range(1, edges.farness_levels + 1), ALWAYS]
        value.append(
            (
                next(k for k in close if all(level < k for level in broken)),
                -next(k for k in far if all(level > -k for level in broken)),
            )
        )
    return tuple(value)


def plain_best(graph, values):
    def beats(one, other):
        for tier in sorted({edges.tier for edges in graph.criteria}):
            here = [
                (abs(mine), abs(theirs))
                for edges, ours, others in zip(graph.criteria, one, other, strict=True)
                if edges.tier == tier
                for mine, theirs in zip(ours, others, strict=True)
            ]
            if any(mine != theirs for mine, theirs in here):
                return all(mine <= theirs for mine, theirs in here)
        return False

    valid = set(values) - {None}
    return {value for value in valid if not any(beats(other, value) for other in valid)}


def plain_components(size, pairs):
    first, second = np.array(pairs, dtype=int).reshape(-1, 2).T
    matrix = coo_array((np.ones(len(first)), (first, second)), shape=(size, size))
    return connected_components(matrix, directed=False)[1]


@pytest.mark.parametrize("tiers", [1, 3])
@settings(max_examples=150)
@given(data=st.data())
def test_global_best_values_equal_an_exhaustive_search(tiers, data):
    graph = data.draw(graphs(tiers=tiers))
    solution = solve(graph, "global")
    assert bool(solution.conflicts) == all(
        plain_value(graph, labels) is None for labels in all_partitions(graph.size)
    )
    solved = solution.graph
    expected = plain_best(solved, (plain_value(solved, p) for p in all_partitions(graph.size)))
    assert expected
    for part in solution.parts:
        assert sorted(best.value for best in part.best) == sorted(expected)
        assert all(plain_value(solved, best.reference) == best.value for best in part.best)


@pytest.mark.parametrize("tiers", [1, 3])
@given(data=st.data())
def test_local_best_partitions_equal_an_exhaustive_search(tiers, data):
    solution = solve(data.draw(graphs(tiers=tiers)), "local")
    graph = solution.graph
    edges = [edge for criterion in graph.criteria for edge in triples(criterion)]
    component = plain_components(graph.size, [(x, y) for x, y, level in edges if level > 0])
    incoherent = {
        component[x] for x, y, level in edges if level < 0 and component[x] == component[y]
    }

    def part_of(x, y):
        return component[x] if component[x] == component[y] in incoherent else None

    expected = set(all_partitions(graph.size))
    for part in [*incoherent, None]:
        values = {
            labels: plain_value(graph, labels, lambda x, y, part=part: part_of(x, y) == part)
            for labels in all_partitions(graph.size)
        }
        best = plain_best(graph, values.values())
        expected &= {labels for labels, value in values.items() if value in best}
    assert expected
    assert {labels for labels in all_partitions(graph.size) if solution.is_best(labels)} == expected


@given(graphs(max_size=9), seeds)
def test_value_follows_its_definition(graph, random):
    labels = random.integers(0, 3, graph.size)
    assert value_of(graph, labels) == plain_value(graph, labels)


@settings(max_examples=250)
@given(graphs(max_size=14, tiers=2), semantics, seeds, st.booleans())
def test_sound_repairs_reach_their_target(graph, semantics, random, with_affinity):
    solution = solve(graph, semantics)
    chosen = [part.best[random.integers(len(part.best))] for part in solution.parts]
    target = solution.target(chosen)
    initial = random.integers(0, 4, graph.size)
    sources = (random.random(graph.size) < 0.25).nonzero()[0]
    scores = random.normal(size=(graph.size, graph.size))
    affinity = mean_affinity(scores + scores.T) if with_affinity else None
    for algorithm in ("intuitive", "source", "advanced"):
        labels = repair(target, initial, algorithm, sources=sources, affinity=affinity).labels
        assert solution.is_best(labels)
        for part, best in zip(solution.parts, chosen, strict=True):
            assert (
                plain_value(solution.graph.subgraph(part.nodes), labels[part.nodes]) == best.value
            )
        assert repair(target, labels, algorithm).steps == ()
    for one, other in combinations(classes(labels), 2):
        if set(initial[one]) & set(initial[other]):
            merged = np.where(labels == one[0], other[0], labels)
            assert target.unaccepted(merged), "the advanced repair left a needless division"


@given(graphs(max_size=12), semantics, seeds)
def test_the_order_of_edges_leaves_no_trace(graph, semantics, random):
    shuffled = CriteriaGraph(
        graph.size, tuple(edges.select(random.permutation(len(edges))) for edges in graph.criteria)
    )
    initial = random.integers(0, 3, graph.size)
    one, other = solve(graph, semantics), solve(shuffled, semantics)
    assert one.conflicts == other.conflicts
    assert (
        repair(one.choose(initial), initial).steps == repair(other.choose(initial), initial).steps
    )


@settings(max_examples=150)
@given(graphs(max_size=12))
def test_conflicts_are_real_chains(graph):
    edges = set(graph.listed(graph.table))
    solution = solve(graph)
    for chain in solution.conflicts:
        steps = [*pairwise(chain.nodes), (chain.nodes[0], chain.nodes[-1])]
        assert [sorted(step) for step in steps] == [
            [edge.first, edge.second] for edge in (*chain.always, chain.never)
        ]
        assert {edge.level for edge in chain.always} == {ALWAYS} and chain.never.level == NEVER
        assert {*chain.always, chain.never} <= edges
    dropped = edges - set(solution.graph.listed(solution.graph.table))
    assert {edge.level for edge in dropped} == ({ALWAYS} if solution.conflicts else set())
    assert not solve(solution.graph).conflicts


@given(st.lists(st.tuples(st.integers(0, 25), st.integers(0, 25)), max_size=40))
def test_components_agree_with_scipy(pairs):
    first, second = np.array(pairs, dtype=np.int32).reshape(-1, 2).T
    assert written(connect(singletons(26), first, second)) == written(plain_components(26, pairs))
