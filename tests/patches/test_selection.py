"""Which repairs are made, and which are held back."""

import pytest

from sudoclink.decisions import Action, Decision
from sudoclink.findings import Verdict
from sudoclink.namespaces import SAME_AS, SKOS
from sudoclink.patches import Status
from tests.patches.cases import (
    CREATED,
    DOC,
    NEWCOMER,
    PERSON,
    findings_of,
    link,
    merge,
    missing,
    people,
    plan,
    repaired,
    store_of,
    wrong,
)

CATALOGUE = """
person:a a foaf:Person ; skos:prefLabel "Li, Na" .
person:b a foaf:Person ; skos:prefLabel "Li, Nan" .
person:c a foaf:Person ; skos:prefLabel "Li, N." .
doc:1 dc:title "Tides" ; rel:aut person:a .
doc:2 dc:title "Reefs" ; rel:aut [ foaf:name "Li, Na" ] .
"""
ONE = link("1", "a")


def authors(*found, **settings):
    _, after = repaired(store_of(CATALOGUE), findings_of(*found), profile="sudoc", **settings)
    listed = people(after, "sudoc")
    return [[who for _, who in listed.get(document, [])] for document in "12"]


def test_the_threshold_is_included():
    assert authors(wrong(ONE, "b", 0.9), missing(link("2", "a"), "Li, Na", 0.89)) == [
        ["b"],
        ["Li, Na"],
    ]


def test_a_link_stays_while_its_repair_is_in_question():
    assert authors(wrong(ONE, "b", 0.5))[0] == ["a"]


def test_only_an_invalid_link_is_removed():
    assert authors(wrong(ONE, verdict=Verdict.DOUBTFUL))[0] == ["a"]
    assert authors(wrong(ONE))[0] == []


def test_a_name_gets_its_surest_link_only():
    found = missing(link("2", "a"), "Li, Na", 0.3), missing(link("2", "b"), "Li, Na", 0.6)
    assert authors(*found, min_confidence=0.2)[1] == ["b"]


@pytest.mark.parametrize(
    ("decision", "expected"),
    [
        (Decision(Action.CONFIRM, ONE), ["a"]),
        (Decision(Action.REJECT, link("1", "b")), ["a"]),
        (Decision(Action.REMOVE, ONE), []),
        (Decision(Action.MOVE, ONE, link("1", "c")), ["c"]),
        (Decision(Action.MOVE, ONE, link("1", NEWCOMER), heading="Li, Nana"), [CREATED]),
    ],
)
def test_a_decision_beats_any_confidence(decision, expected):
    assert authors(wrong(ONE, "b", 1.0), decisions=[decision])[0] == expected


def test_without_a_threshold_only_decisions_count():
    added = Decision(Action.ADD, link("2", "c"), name="Li, Na")
    assert authors(wrong(ONE, "b", 1.0), decisions=[added], min_confidence=None) == [["a"], ["c"]]


def test_a_rejected_merge_comes_neither_reversed_nor_through_a_third():
    rejected = [Decision(Action.REJECT, merge("c", "a").link)]
    assert authors(merge("a", "c"), decisions=rejected)[0] == ["a"]
    found = merge("a", "b"), merge("b", "c", confidence=0.91)
    assert authors(*found, decisions=rejected)[0] == ["b"]


def test_a_merge_states_no_rejected_link():
    assert authors(merge("a", "b"), decisions=[Decision(Action.REJECT, link("1", "b"))])[0] == ["a"]


def test_a_doubtful_identity_is_not_weakened():
    same = merge("a", "b").link
    weaker = same._replace(predicate=SKOS + "closeMatch")
    found = wrong(same, weaker, verdict=Verdict.DOUBTFUL, trust=0.5)
    assert plan(store_of(f"person:a <{SAME_AS}> person:b ."), findings_of(found)).outcomes == ()


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("rel:aut person:a", "rel:aut person:c", "the link is not there"),
        ('"Tides"', '"Knitting"', "was “Tides”, and is now “Knitting”"),
        ('"Li, Nan"', '"Wu, Bo"', "is now “Wu, Bo”"),
        ("person:b a", "person:d a", "is not described"),
        ("person:b a", "person:b dct:isReplacedBy person:c ; a", f"is now <{PERSON}c>"),
    ],
)
def test_a_finding_goes_stale_when_its_data_changes(old, new, reason):
    labels = {DOC + "1": "Tides", PERSON + "a": "Li, Na", PERSON + "b": "Li, Nan"}
    findings = findings_of(wrong(ONE, "b"), labels=labels)
    assert plan(store_of(CATALOGUE), findings, profile="sudoc").having(Status.PLANNED)
    patch = plan(store_of(CATALOGUE.replace(old, new)), findings, profile="sudoc")
    assert reason in patch.having(Status.STALE)[0].reason
    assert reason in patch.update.text
    assert patch.update.requests == []


def test_an_authority_is_never_repurposed():
    findings = findings_of(wrong(ONE, NEWCOMER, heading="Li, Nana"))
    taken = CATALOGUE + f'<{CREATED}> a foaf:Person ; skos:prefLabel "Wu, Bo" .'
    patch = plan(store_of(taken), findings, profile="sudoc")
    assert "someone else" in patch.having(Status.REFUSED)[0].reason
    patch, _ = repaired(store_of(taken.replace("Wu, Bo", "Li, Nana")), findings, profile="sudoc")
    assert patch.update.totals == (1, 1)
