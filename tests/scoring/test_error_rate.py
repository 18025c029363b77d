import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sudoclink.scoring.error_rate import (
    AS_USUAL,
    GREATEST_OFFSET,
    USUAL,
    Doubts,
    Offsets,
    estimate_offsets,
)


def doubts(stray_rate, with_namesake=1.0, links=100_000):
    """What a well-calibrated model would say of a catalogue whose only errors are strays."""
    random = np.random.default_rng(1)
    has_namesake = random.random(links) < with_namesake
    is_wrong = random.random(links) < stray_rate
    # Two normal laws of variance 4, 4 apart: each value is its own log-likelihood ratio.
    evidence = random.normal(np.where(is_wrong, 2, -2), 2)
    odds = has_namesake * np.exp(evidence) * USUAL.stray / (1 - USUAL.stray)
    return Doubts(odds / (1 + odds), np.zeros(links), has_namesake)


@given(st.floats(0.001, 0.9), st.floats(0.001, 0.9))
def test_rates_and_their_offsets_are_one_thing(stray, missing):
    offsets = Offsets.of(stray * 5e8, missing * 1e9, 5e8, 1e9)
    assert offsets.rates == pytest.approx((stray, missing), rel=1e-3)


@pytest.mark.parametrize("rate", [0.009, 0.05, 0.25])
@pytest.mark.parametrize("with_namesake", [0.4, 1.0])
def test_the_rate_of_strays_is_recovered_from_evidence_alone(rate, with_namesake):
    estimate = estimate_offsets(doubts(rate, with_namesake)).rates.stray
    assert estimate == pytest.approx(rate, rel=0.25)


def test_a_rate_near_the_usual_one_is_taken_to_be_it():
    assert estimate_offsets(doubts(0.025)) == estimate_offsets(doubts(0.06)) == AS_USUAL


def test_a_catalogue_without_strays_is_also_taken_to_lack_few_people():
    stray, missing = estimate_offsets(doubts(0.0))
    assert stray == GREATEST_OFFSET > missing > 1


def test_a_catalogue_with_many_strays_is_also_taken_to_lack_more_people():
    stray, missing = estimate_offsets(doubts(0.25))
    assert stray < missing < -1


def test_without_namesakes_the_trace_of_missing_people_counts_but_only_so_far():
    def missing(chance):
        nothing = np.zeros(5000)
        return estimate_offsets(Doubts(nothing, nothing + chance, nothing > 0)).missing

    assert missing(0.001) > 1
    assert missing(USUAL.missing) == missing(0.3) == -0.5


def test_a_few_hundred_links_with_namesakes_show_the_care_of_a_whole_catalogue():
    has_namesake = np.arange(4000) < 300
    found = estimate_offsets(Doubts(has_namesake * 0.001, np.full(4000, 0.04), has_namesake))
    assert found.missing > 1


@pytest.mark.parametrize("links", [0, 5])
@pytest.mark.parametrize("with_namesake", [0.0, 1.0])
def test_a_handful_of_links_does_not_move_it(links, with_namesake):
    assert estimate_offsets(doubts(0.0, with_namesake, links)) == AS_USUAL
