"""The worked examples of the published method, and our corrections to it."""

import pytest

from sudoclink.partition import CriteriaGraph, dominates, repair, solve, value_of
from tests.partition.graphs import LETTERS, criterion, partition, shown, written

C1 = criterion("C1", "ab +, ac +, cd +, bd ++, ad -, de never")
C2 = criterion("C2", "cd +")
A = CriteriaGraph(5, (C1, C2))


def best(graph, names=LETTERS):
    (part,) = solve(graph, "global").parts
    return {shown(found.value): written(found.reference, names) for found in part.best}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("ac|bde", None),
        ("a|bcd|e", "(++, -) (+, never)"),
        ("ac|bd|e", "(++, -) (always, never)"),
        ("acd|be", "(always, never) (+, never)"),
        ("abcd|e", "(+, never) (+, never)"),
    ],
)
def test_a_values(text, value):
    assert shown(value_of(A, partition(text))) == value


@pytest.mark.parametrize(
    ("c1", "c2", "reference"),
    [
        (1, 1, "abcd|e"),
        (1, 127, "abcd|e"),
        (2, 1, "a|bcd|e"),
        (2, 127, "a|bd|c|e"),
        (127, 1, "a|b|cd|e"),
        (127, 127, "a|b|c|d|e"),
    ],
)
def test_a_reference_partitions(c1, c2, reference):
    kept = CriteriaGraph(5, (C1.select(C1.level >= c1), C2.select(C2.level >= c2)))
    assert written(solve(kept).components) == reference


def test_a_best_values():
    assert best(CriteriaGraph(5, (C1,))) == {"(+, never)": "abcd|e", "(++, -)": "a|bd|c|e"}
    assert best(A) == {"(+, never) (+, never)": "abcd|e", "(++, -) (+, never)": "a|bcd|e"}


def test_weaker_is_better_on_both_sides():
    graph = CriteriaGraph(4, (criterion("c", "ab +, cd -", levels=(2, 2)),))
    perfect, split, lumped = (value_of(graph, partition(p)) for p in ("ab|c|d", "a|b|c|d", "abcd"))
    assert dominates(perfect, split) and not dominates(split, perfect)
    assert dominates(perfect, lumped) and not dominates(lumped, perfect)
    assert not dominates(split, lumped) and not dominates(lumped, split)
    assert not dominates(perfect, perfect)


def test_a_level_counts_only_when_the_stronger_ones_are_satisfied_too():
    graph = CriteriaGraph(4, (criterion("c", "ab +, cd ++, ac -, bd --"),))
    assert shown(value_of(graph, partition("abd|c"))) == "(always, never)"


BOOKS = "12345678"
B = CriteriaGraph(
    8,
    (
        criterion(
            "appellation", ",".join(f"{x}{y} never" for x in "12" for y in "345678"), names=BOOKS
        ),
        criterion("title", "12 always, 67 always", (3, 0), names=BOOKS),
        criterion("date", "12 --, 45 --, 56 --, 58 --, 47 -, 67 -, 78 -", (0, 2), names=BOOKS),
        criterion(
            "domain",
            "34 ++++++, 35 ++++++, 45 ++++++, 67 ++++++, 68 -, 78 -,"
            + ",".join(f"{x}{y} -" for x in "345" for y in "678"),
            (6, 4),
            names=BOOKS,
        ),
    ),
)
HARRIS = B.subgraph(range(2, 8))
EXPERTS = partition("12|34|5|67|8", BOOKS)


def date_and_domain(graph, text):
    return shown(value_of(graph, partition(text, BOOKS))[2:])


def test_b_harris_has_two_best_values():
    (part,) = solve(HARRIS, "global").parts
    experts, other = "(always, --) (always, -)", "(always, never) (+, -)"
    assert {shown(found.value[2:]) for found in part.best} == {experts, other}
    assert date_and_domain(HARRIS, "34|5|67|8") == experts
    assert date_and_domain(HARRIS, "345|67|8") == other


def test_b_initial_partition_is_not_best():
    assert date_and_domain(HARRIS, "345|678") == "(always, never) (+, --)"
    assert not solve(HARRIS, "global").is_best(partition("345|678", BOOKS))


def test_b_editions_cannot_be_separated():
    assert value_of(B, partition("12|34|5|6|7|8", BOOKS)) is None
    plato = B.subgraph([0, 1])
    assert value_of(plato, [0, 1]) is None
    assert str(value_of(plato, [0, 0])[2]) == "(always, never)"


def test_b_plato_spoils_the_date_under_the_global_semantics():
    assert list(best(B, BOOKS).values()) == ["12|345|67|8"]
    assert not solve(B, "global").is_best(EXPERTS)


def test_b_experts_are_right_under_the_local_semantics():
    solution = solve(B, "local")
    assert ["".join(BOOKS[n] for n in part.nodes) for part in solution.parts] == ["12", "345", "67"]
    assert solution.is_best(EXPERTS)


C = CriteriaGraph(10, (criterion("c", "bd ++, dc ++, ce ++, fg ++, cf +, jf -, gh -, df -, id -"),))
C_ORDER = [(LETTERS.index(x), LETTERS.index(y)) for x, y in ("jf", "gh", "df", "id", "ce")]


def c_target():
    solution = solve(C, "global")
    return solution.target([b for b in solution.parts[0].best if shown(b.value) == "(++, -)"])


def pairs(edges):
    return {LETTERS[edge.first] + LETTERS[edge.second] for edge in edges}


def test_c_target():
    assert written(c_target().reference) == "a|bcde|fg|h|i|j"
    assert pairs(c_target().unaccepted(partition("abcd|efghij"))) == {"fj", "gh", "ce"}


@pytest.mark.parametrize(
    ("algorithm", "initial", "result", "broken", "cost"),
    [
        ("naive", "abcd|efghij", "abcdehi|fg|j", {"di"}, 3),
        ("intuitive", "abcd|efghij", "abcde|fg|hi|j", set(), 4),
        ("source", "abcd|efghij", "abcde|fgi|h|j", set(), 4),
        ("advanced", "abcd|efghij", "abcdehj|fgi", set(), 6),
        ("naive", "aceh|bd|fgij", "abcdeh|fgi|j", set(), 2),
    ],
)
def test_c_repairs(algorithm, initial, result, broken, cost):
    repaired = repair(c_target(), partition(initial), algorithm, sources=[5], order=C_ORDER)
    assert written(repaired.labels) == result
    assert pairs(c_target().unaccepted(repaired.labels)) == broken
    assert repaired.cost == cost


def test_c_undo_steps_name_the_moves_made_on_no_evidence():
    steps = repair(c_target(), partition("abcd|efghij"), sources=[5]).steps
    assert {(s.nodes, s.edge) for s in steps if s.kind == "undo"} == {((7,), None), ((9,), None)}


@pytest.mark.parametrize("algorithm", ["source", "advanced"])
def test_one_pinned_side_is_enough_to_pull_in(algorithm):
    graph, initial = CriteriaGraph(4, (criterion("c", "ab --, ac +"),)), partition("a|bcd")
    repaired = repair(solve(graph).choose(initial), initial, algorithm, sources=[2])
    assert written(repaired.labels) == "acd|b"
    assert [(step.kind, step.cost) for step in repaired.steps] == [("newplace", 3)]


def test_a_martin_between_anne_and_alain_is_a_conflict_and_the_rest_is_solved():
    # a and d are Anne's editions, b is signed A. Martin, c is Alain's.
    graph = CriteriaGraph(
        7,
        (
            criterion("appellation", "ac never, dc never"),
            criterion("title", "ab always, bc always, ad always, db always, ef +, fg +"),
            criterion("date", "eg -"),
        ),
    )
    solution = solve(graph)
    (chain,) = solution.conflicts
    assert chain.nodes == (0, 1, 2)
    assert [edge.criterion for edge in (*chain.always, chain.never)] == [
        "title",
        "title",
        "appellation",
    ]
    assert written(solution.components) == "ad|b|c|efg"
    assert len(solution.parts[0].best) == 2
