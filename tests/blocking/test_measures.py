from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sudoclink.blocking.measures import agreement


def test_pairwise_and_b_cubed_scores():
    result = agreement("aabbb", "xxxyy")
    assert (result.shared_pairs, result.found_pairs, result.true_pairs) == (9, 13, 13)
    assert result.pairwise == pytest.approx((9 / 13,) * 3)
    assert result.distinct_pairs == (0.5, 0.5, 0.5)
    assert result.b_cubed == pytest.approx((11 / 15,) * 3)
    assert result.relative_cost == 1


def test_self_pairs_flatter_singletons():
    result = agreement(range(10), [0, *range(9)])
    assert result.pairwise.recall == pytest.approx(10 / 12)
    assert result.distinct_pairs == (None, 0, 0)
    assert result.b_cubed.recall == pytest.approx(9 / 10)


def test_unlabelled_mentions_do_not_count():
    assert agreement("aab", ["x", None, "y"]) == agreement("ab", "xy")
    assert agreement("a", [None]).pairwise == (None, None, None)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=12))
def test_counts_equal_those_of_enumerated_pairs(mentions):
    result = agreement(*zip(*mentions, strict=True))
    pairs = list(product(mentions, repeat=2))
    assert result.shared_pairs == sum(a == b for a, b in pairs)
    assert result.found_pairs == sum(a[0] == b[0] for a, b in pairs)
    assert result.true_pairs == sum(a[1] == b[1] for a, b in pairs)
