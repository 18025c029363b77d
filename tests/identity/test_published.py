"""The numerical and logical methods, and the comparison of values by meaning."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sudoclink.errors import InputError
from sudoclink.identity.context.similarity import MEASURES, similarity
from sudoclink.identity.context.values import literal
from sudoclink.namespaces import XSD
from tests.identity.building import Warnings, audit, having, people, same

BOOKS = """
:title a owl:FunctionalProperty . :year a owl:FunctionalProperty .
:publisher a owl:FunctionalProperty . :name a owl:FunctionalProperty .
:author a sl:LocallyCompleteProperty .
a:1 :title "Linked data" ; :year 2007 ; :publisher [ :name "Harbour" ] ; :cites a:2 ;
    :author [ :name "Ada" ], [ :name "Kim" ] .
b:1 :title "Linked Data" ; :year 2005 ; :publisher [ :name "Harbour" ] ; :cites b:3 ;
    :author [ :name "Joy" ], [ :name "Ada" ] .
a:2 :title "Sets" . b:3 :title "Graphs" .
a:1 owl:sameAs b:1 .
"""


def judged(turtle, **options):
    (found,) = audit(turtle, **{"method": "numerical"} | options).assessments
    return found.verdict, found.confidence


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ("Valid", 0.625)),
        ({"threshold": 0.625}, ("Invalid", 0.625)),
        ({"aggregate": "minimum"}, ("Invalid", 0)),
        ({"depth": 1}, ("Valid", 0.5)),
        ({"method": "logical"}, ("Invalid", 0)),
    ],
)
def test_the_two_books(options, expected):
    assert judged(BOOKS, **{"depth": 2} | options) == expected


def test_the_values_that_differ_are_shown():
    (found,) = audit(BOOKS, method="logical").assessments
    assert {e.values for e in found.evidence if e.value == "never"} == {
        ("2007", "2005"),
        ("Kim", "Joy"),
    }


@pytest.mark.parametrize(
    ("measure", "expected"),
    [("levenshtein", 0.875), ("jaro-winkler", 0.975), ("jaccard", 0.3333), ("equality", 0)],
)
def test_measures(measure, expected):
    text = ':p a owl:FunctionalProperty . a:1 :p "red hats" . b:1 :p "red hat" .' + same("a:1 b:1")
    assert judged(text, measure=measure)[1] == expected


def test_a_locally_complete_property_with_more_values_scores_nothing():
    text = ':p a sl:LocallyCompleteProperty . a:1 :p "x" . b:1 :p "x", "y" .'
    assert judged(text + same("a:1 b:1")) == ("Invalid", 0)


def test_values_are_matched_for_the_best_total():
    text = ':p a sl:LocallyCompleteProperty . a:1 :p "abcd", "abxx" . b:1 :p "abcx", "yycd" .'
    assert judged(text + same("a:1 b:1"))[1] == (0.5 + 0.75) / 2


def test_nothing_to_compare_is_undecided():
    text = ':p a owl:FunctionalProperty . a:1 :p "x" ; :q "x" . b:1 :q "y" .' + same("a:1 b:1")
    assert judged(text) == ("Undecided", None)
    warnings = Warnings()
    assert judged('a:1 :q "x" . b:1 :q "y" .' + same("a:1 b:1"), progress=warnings)[1] is None
    assert "--assume-functional" in warnings.text


def test_a_cycle_of_functional_properties_ends():
    text = """:spouse a owl:FunctionalProperty . :name a owl:FunctionalProperty .
        a:1 :spouse a:2 . a:2 :spouse a:1 ; :name "Kim" .
        b:1 :spouse b:2 . b:2 :spouse b:1 ; :name "Kim" ."""
    assert judged(text + same("a:1 b:1"), depth=8) == ("Valid", 1)


def test_correspondences_are_found_in_the_data():
    text = people(30) + same(*(f"a:{n} b:{n}" for n in range(1, 30)), "a:0 b:7")
    findings = audit(text, method="numerical", assume_functional=True)
    assert having("Invalid", findings) == {"a:0 b:7"}


@pytest.mark.parametrize(
    "options",
    [
        {"threshold": 0.3},
        {"method": "logical", "aggregate": "mean"},
        {"method": "numerical", "threshold": float("nan")},
        {"method": "guess"},
        {"depth": 0},
        {"predicates": ["sameAs"]},
    ],
)
def test_unusable_options_are_refused(options):
    with pytest.raises(InputError):
        audit("", **options)


def term(text, kind="string"):
    return literal(text, kind[1:] if kind[0] == "@" else None, XSD + kind)


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (term("1", "int"), term("01", "integer"), 1),
        (term("1.50", "decimal"), term("1.5e0", "double"), 1),
        (term("1", "boolean"), term("true", "boolean"), 1),
        (term("1950", "gYear"), term("1950-03-04", "date"), 1),
        (term("1951", "gYear"), term("1950-03-04", "date"), 0),
        (term("24/03/1950"), term("1950-03-24", "date"), 1),
        (term("2020-01-01T12:00:00+02:00"), term("2020-01-01T10:00:00Z"), 1),
        (term("120", "integer"), term("121", "integer"), 0),
        (term("Fre\u0301de\u0301ric"), term("FRÉDÉRIC"), 1),
        (term("London", "@en"), term("Londres", "@fr"), None),
        (term(" "), term("x"), None),
        (term("http://x.example/1234"), term("http://x.example/1235"), 0),
    ],
)
def test_values_compare_by_meaning(one, other, expected):
    assert similarity(one, other) == expected


TERMS = st.builds(
    term,
    st.text(max_size=20) | st.text("0123456789-/.:TeZ+", max_size=24),
    st.sampled_from(["string", "integer", "double", "date", "@en"]),
)


@given(TERMS, TERMS, st.sampled_from(sorted(MEASURES)))
def test_similarity_is_bounded_and_symmetric(one, other, measure):
    score = similarity(one, other, MEASURES[measure])
    assert score == pytest.approx(similarity(other, one, MEASURES[measure]))
    assert score is None or 0 <= score <= 1
    assert similarity(one, one) in (1, None)
