"""Default choices, the hooks that override them, and refusals."""

from dataclasses import replace

import numpy as np
import pytest

from sudoclink.errors import InputError, LimitError
from sudoclink.partition import CriteriaGraph, Edges, classes, mean_affinity, repair, solve
from tests.partition.graphs import criterion, partition, written

TRIANGLE = CriteriaGraph(3, (criterion("title", "ab +, bc +"), criterion("date", "ac -")))


def repaired(graph, initial, algorithm="advanced", **hooks):
    labels = partition(initial)
    return written(repair(solve(graph).choose(labels), labels, algorithm, **hooks).labels)


def liking(size, *pairs):
    matrix = np.full((size, size), -1.0)
    for x, y in pairs:
        matrix[x, y] = matrix[y, x] = 5
    return mean_affinity(matrix)


@pytest.mark.parametrize("initial", ["abc", "ab|c", "a|b|c"])
def test_a_partition_that_is_already_best_is_left_alone(initial):
    assert repaired(TRIANGLE, initial) == initial


def test_the_value_that_breaks_fewer_edges_is_preferred():
    assert repaired(TRIANGLE, "ac|b") == "abc"
    outvoted = CriteriaGraph(3, (*TRIANGLE.criteria, *(criterion(n, "ac -") for n in "xy")))
    assert repaired(outvoted, "ac|b") == "a|b|c"


def test_a_score_overrides_the_default_choice():
    target = solve(TRIANGLE).choose([0, 0, 0], lambda _, best: len(classes(best.reference)))
    assert written(target.reference) == "a|b|c"
    assert [len(edges) for edges in target.crucial_graph().criteria] == [0, 1]


@pytest.mark.parametrize(("tiers", "reference"), [((0, 1), "abc"), ((1, 0), "a|b|c")])
def test_the_first_tier_wins(tiers, reference):
    criteria = tuple(replace(e, tier=t) for e, t in zip(TRIANGLE.criteria, tiers, strict=True))
    (best,) = solve(CriteriaGraph(3, criteria)).parts[0].best
    assert written(best.reference) == reference


def test_never_binds_from_the_last_tier():
    graph = CriteriaGraph(2, (criterion("title", "ab +"), criterion("name", "ab never", tier=5)))
    assert repaired(graph, "ab") == "a|b"


def test_the_side_with_more_against_it_leaves():
    graph = CriteriaGraph(5, (criterion("c", "ab always, ac -, ad -, ae -, bc -, bd -, be -"),))
    assert repaired(graph, "abcde", "intuitive") == "ab|cde"


def test_affinity_decides_which_side_leaves_but_never_moves_a_source():
    graph = CriteriaGraph(3, (criterion("date", "ab -"),))
    assert repaired(graph, "abc", affinity=liking(3, (0, 2))) == "ac|b"
    assert repaired(graph, "abc", affinity=liking(3, (1, 2))) == "a|bc"
    assert repaired(graph, "abc", "source", sources=[0], affinity=liking(3, (1, 2))) == "ac|b"


def test_sources_that_exclude_each_other_are_all_parted():
    graph = CriteriaGraph(4, (criterion("date", "ab -, ac -, ad -, bc -, bd -, cd -"),))
    assert repaired(graph, "abcd", "source", sources=range(4)) == "a|b|c|d"


def test_affinity_decides_which_classes_rejoin():
    graph = CriteriaGraph(4, (criterion("date", "ab -, ac -, ad -, bc -"),))
    assert repaired(graph, "abcd", sources=[0], affinity=liking(4, (1, 3))) == "a|bd|c"
    assert repaired(graph, "abcd", sources=[0], affinity=liking(4, (2, 3))) == "a|b|cd"
    assert repaired(graph, "abcd", sources=[0], affinity=liking(4), rejoin_from=0) == "a|b|c|d"


def star(count, farness):
    spokes = [Edges.from_pairs(f"c{leaf}", {(0, leaf): 1}) for leaf in range(1, count + 1)]
    return CriteriaGraph(count + 1, (*spokes, Edges.from_pairs("far", farness)))


def test_harmless_criteria_do_not_multiply_the_search():
    assert len(solve(star(40, {(0, 40): -1}), limit=100).parts[0].best) == 2


def test_an_exploding_search_is_refused():
    graph = star(40, {(leaf, leaf + 20): -1 for leaf in range(1, 21)})
    with pytest.raises(LimitError, match=r"c1, c2.*more than 300 ways to group 41 entities"):
        solve(graph, limit=300)


@pytest.mark.parametrize("size", [0, 1])
@pytest.mark.parametrize("semantics", ["local", "global"])
def test_graphs_without_edges(size, semantics):
    solution = solve(CriteriaGraph(size, ()), semantics)
    assert solution.is_best([0] * size)
    assert repair(solution.choose([0] * size), [0] * size).steps == ()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: solve(TRIANGLE, "regional"), "unknown semantics"),
        (lambda: repaired(TRIANGLE, "abc", "clever"), "unknown repair"),
        (lambda: repaired(TRIANGLE, "abc", sources=[3]), "a source is not"),
        (lambda: repaired(TRIANGLE, "ab"), "needs 3 labels, not 2"),
        (lambda: solve(TRIANGLE).target([]), "one of each part's best values"),
        (lambda: solve(CriteriaGraph(2, TRIANGLE.criteria)), "title: every edge needs"),
        (lambda: solve(CriteriaGraph(2, (criterion("c", "ab ++", (1, 0)),))), "has level 2"),
        (lambda: Edges.from_pairs("c", {(0, 1): 300}), "outside"),
    ],
)
def test_misuse_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
