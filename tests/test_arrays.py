"""The quick ways with arrays and columns give what the plain ones do."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sudoclink.arrays import NOBODY, factorise, in_order, number_words, places
from sudoclink.catalogue.model import Contribution
from sudoclink.columns import Column
from sudoclink.terms import Link

SPANS = [(0, 50), (0, 10**6), (-(10**6), 10**6), (0, 2**62)]


@pytest.mark.parametrize("span", SPANS)
@pytest.mark.parametrize("size", [0, 1, 150, 20_000])
def test_ordering_numbering_and_finding(span, size):
    random = np.random.default_rng(size)
    keys = random.choice(random.integers(*span, size + 1), size)
    order, ordered = in_order(keys)
    assert order.tolist() == np.argsort(keys, kind="stable").tolist()
    assert ordered.tolist() == sorted(keys.tolist())
    kinds, numbers = factorise(keys)
    assert kinds.tolist() == sorted(set(keys.tolist()))
    assert kinds[numbers].tolist() == keys.tolist()
    wanted = np.append(keys, random.integers(*span, size + 1))
    first = {key: at for at, key in reversed(list(enumerate(ordered.tolist())))}
    assert places(ordered, wanted).tolist() == [first.get(key, NOBODY) for key in wanted.tolist()]


@given(st.lists(st.text("ab\0é\ud800", max_size=20), min_size=1), st.sampled_from([1, 1, 4000]))
def test_words_are_numbered_as_they_are_split(words, times):
    words = words[:10] * times
    numbers, distinct = number_words(" ".join(words))
    assert [distinct[number] for number in numbers.tolist()] == words
    assert len(distinct) == len(set(words))


TEXTS = st.text("a\0é\ud800", max_size=3)
LINKS = st.lists(st.builds(Link, TEXTS, TEXTS, TEXTS), max_size=2).map(tuple)
CREDITS = st.builds(Contribution, TEXTS, TEXTS, TEXTS, TEXTS, LINKS)


@given(st.one_of(map(st.lists, (TEXTS, CREDITS, LINKS, TEXTS | CREDITS | st.none()))))
def test_a_column_survives_a_pickle(values):
    back = pickle.loads(pickle.dumps(Column.of(values)))
    assert repr(list(back)) == repr(values)
    assert back.codes.dtype == np.int64


@pytest.mark.parametrize("size", [127, 128, 129, 32_769])
def test_no_code_is_cut_short_in_a_pickle(size):
    assert list(pickle.loads(pickle.dumps(Column.of(range(size))))) == list(range(size))
