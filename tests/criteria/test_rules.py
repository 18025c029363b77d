"""Each shipped criterion, at the edges of its levels."""

import pickle

import pytest

from sudoclink.criteria import Comparison, load_criteria
from sudoclink.partition import ALWAYS, NEVER
from tests.criteria.building import C9, edges_of, entity, judged, thesis


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("GUIZOL, L.", "GUIZOL, Lea", "neutral"),
        ("GUIZOL, L.", "GUIZO, Léa", "neutral"),
        ("GUIZOL, Lea", "GUIZO, Léa", "neutral"),
        ("Martin, Anne", "Martin, Alain", "never"),
        ("Le Roy, Jean", "Leroy, J.", "neutral"),
        (["Gary, Romain", "Ajar, Émile"], "Ajar, E.", "neutral"),
        ([], "Martin, Anne", "neutral"),
    ],
)
def test_appellation(one, other, expected):
    assert judged("appellation", entity(name=one), entity(name=other)) == expected


def test_incompatible_names_silence_every_other_criterion():
    pair = [
        entity("Flore des Alpes", name=name, date=date, others=["Roy, M."], role="trl")
        for name, date in (("Martin, Anne", 1850), ("Martin, Alain", 2000))
    ]
    assert edges_of(Comparison(pair, C9).graph()) == {("appellation", 0, 1): NEVER}
    assert len(edges_of(Comparison(pair, load_criteria("C9,-appellation")).graph())) == 4


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        *((0, "always"), (4, "always"), (5, "+++"), (20, "+++"), (21, "++")),
        *((40, "++"), (41, "+"), (50, "+"), (51, "neutral")),
    ],
)
def test_title(edits, expected):
    assert judged("title", entity("x" * 100), entity("y" * edits + "x" * (100 - edits))) == expected


def test_titles_are_compared_without_case_accents_or_punctuation():
    assert judged("title", entity("L'Été, à Paris !"), entity("l’ete a paris")) == "always"


@pytest.mark.parametrize("title", ["Editorial", "Œuvres complètes"])
def test_a_generic_title_is_one_work_only_in_the_published_method(title):
    pair = entity(title), entity(title)
    assert judged("title", *pair) == "always"
    assert judged("title", *pair, ignore_generic_titles=True) == "neutral"
    assert not edges_of(Comparison(pair, C9, ignore_generic_titles=True).hard_edges([[0, 1]]))


def test_a_telling_title_stays_one_work():
    pair = entity("Œuvres de Rabelais"), entity("Oeuvres de Rabelais")
    assert judged("title", *pair, ignore_generic_titles=True) == "always"


@pytest.mark.parametrize("padding", [(0, 0), (3000, 0), (3000, 200)])
@pytest.mark.parametrize(
    ("others", "expected"),
    [
        (["Petit, Luc"], "neutral"),
        (["ROY, Rémi"], "+"),
        ([("aut", "Roy, Remi"), ("ill", "Roy, Remi")], "+"),
        (["Roy, Remi", "Blanc, Eva", "Petit, Luc"], "++"),
    ],
)
def test_other_contributors(others, expected, padding):
    one = entity(others=["Roy, Remi", "Blanc, Eva", *(f"A{n}" for n in range(padding[0]))])
    other = entity(others=[*others, *(f"B{n}" for n in range(padding[1]))])
    assert judged("otherContributors", one, other) == expected


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (1900, 1959, "neutral"),
        (1900, 1960, "-"),
        (1900, 1999, "-"),
        (1900, 2000, "--"),
        ("19XX", 2058, "neutral"),
        ("18XX", "196.", "-"),
    ],
)
def test_date(one, other, expected):
    assert judged("date", entity(date=one), entity(date=other)) == expected


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("fre", "ger", "-"),
        ("fre", "fre", "neutral"),
        ("fre", "eng", "neutral"),
        ("fre", "und", "neutral"),
        ("fre ger", "ger", "neutral"),
        ("fre lat", "ger", "-"),
    ],
)
def test_language(one, other, expected):
    assert judged("language", entity(languages=one), entity(languages=other)) == expected


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("trl", "trl", "+"),
        ("edt", "edt", "+"),
        ("aut", "aut", "neutral"),
        ("ths", "ths", "neutral"),
        ("trl", "cmp", "-"),
        ("trl", "ths", "-"),
        ("trl", "aut", "neutral"),
        ("trl", "edt", "neutral"),
        ("trl", "ctb", "neutral"),
    ],
)
def test_role(one, other, expected):
    assert judged("role", entity(role=one), entity(role=other)) == expected


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("510 944.04", "510.1 944", "++++++"),
        ("610", "616", "+++++"),
        ("615", "616", "++++"),
        ("610 630", "610", "+++"),
        ("610 630", "616", "++"),
        ("615 630", "616", "+"),
        ("610 840", "610", "neutral"),
        ("610", "630", "-"),
        ("610", "570", "--"),
        ("610 840", "570", "--"),
        ("610", "780", "---"),
        ("004", "840", "--"),
        ("510", "840", "----"),
        ("QA76", "840", "neutral"),
    ],
)
def test_domain(one, other, expected):
    assert judged("domain", entity(domains=one), entity(domains=other)) == expected


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (thesis("Les fougères", 1993), "--"),
        (thesis("Les fougères", 1987), "--"),
        (thesis("Les fougères", 1994), "-"),
        (thesis("Les fougères", "19XX"), "-"),
        (thesis("Les fougères", ""), "-"),
        (thesis("Le granite", 1991), "neutral"),
        (thesis("", 1991), "neutral"),
        (thesis("Les fougères", 1991, role="ths"), "neutral"),
        (entity("Les fougères", date=1991), "neutral"),
        (entity("Les fougères", date=1991, is_thesis=True), "--"),
    ],
)
def test_thesis(other, expected):
    assert judged("thesis", thesis("Le granite", 1990), other) == expected


@pytest.mark.parametrize(
    ("advised", "expected"),
    [
        (1989, "--"),
        (1990, "-"),
        (1992, "-"),
        (1993, "neutral"),
        ("197.", "--"),
        ("19XX", "neutral"),
    ],
)
def test_thesis_advisor(advised, expected):
    pair = thesis("Le granite", 1990), entity("Les fougères", role="ths", date=advised)
    assert judged("thesisAdvisor", *pair) == expected


def test_source():
    source = entity(is_source=True)
    assert judged("source", source, entity(is_source=True)) == "always"
    assert judged("source", source, entity(is_source=True, authority="b")) == "neutral"
    assert judged("source", source, entity()) == "neutral"


def test_missing_attributes_are_neutral():
    full = thesis("Le granite", 1990, languages="fre", domains="550", is_source=True)
    assert not edges_of(Comparison([full, entity(), entity()], C9).graph())


def test_the_named_sets():
    c7 = {"appellation", "title", "otherContributors", "date", "thesis", "thesisAdvisor", "role"}
    c6 = {"appellation", "language", "date", "domain", "title", "otherContributors"}
    assert set(load_criteria()) == c7 | {"source"}
    assert set(load_criteria("C7,-source")) == c7
    assert set(load_criteria("C6,-source")) == c6
    assert set(load_criteria("C9,-source")) == c7 | c6


def test_the_graph_counts_each_criterions_levels():
    counts = {
        e.name: (e.closeness_levels, e.farness_levels) for e in Comparison([], C9).graph().criteria
    }
    assert [counts[name] for name in ("domain", "title", "otherContributors", "date")] == [
        *((6, 4), (3, 0), (2, 0), (0, 2))
    ]


def test_every_level_has_its_own_words_in_both_languages():
    assert C9["title"].describe(ALWAYS) == ("same work", "même œuvre")
    assert C9["date"].describe(-1).en == "published at least 60 years apart"
    for criterion in C9.values():
        words = [text for level in criterion.levels for text in criterion.describe(level.value)]
        assert len(set(words)) == 2 * len(criterion.levels)


def test_criteria_can_be_sent_to_a_worker():
    copy = pickle.loads(pickle.dumps(C9))
    assert copy.fingerprint == C9.fingerprint != load_criteria("C7").fingerprint
    assert judged("thesis", thesis("Granite", 1990), thesis("Fougères", 1991), copy) == "--"
