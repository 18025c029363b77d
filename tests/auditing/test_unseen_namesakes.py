"""Errors whose true person has no record, so that no rival points at them."""

import pytest

from sudoclink.text.editions import suggests_later_edition, written_after
from tests.auditing.shelves import EX, Shelf, assessed, namesakes

MODERN = ("Neural parsing of dialogue", "Machine translation of speech", "Word vectors at scale")


def preacher():
    shelf = namesakes()
    shelf.person("preacher", "Holm, Erasmus", birth=1640, death=1700)
    for year, title in ((1670, "Sermons for Lent"), (1673, "Sermons on the Psalms")):
        shelf.book(f"sermon{year}", title, year, "preacher", subject="Sermons")
    return shelf


def test_first_editions_centuries_after_a_death_are_flagged():
    shelf = preacher()
    for number, title in enumerate(MODERN):
        shelf.book(f"modern{number}", title, 2015 + number, "preacher", subject="Computing")
    found = assessed(shelf.audit(), "modern1")
    assert found.confidence < 0.8
    assert "1700" in found.comment.en


@pytest.mark.parametrize(
    ("title", "subject"),
    [
        ("Sermons for Advent", "Sermons"),
        ("Collected letters, edited with notes", None),
        ("Œuvres complètes", None),
    ],
)
def test_a_reprint_or_a_collection_is_not(title, subject):
    shelf = preacher()
    shelf.book("late", title, 2015, "preacher", subject=subject)
    assert assessed(shelf.audit(), "late").confidence >= 0.8


def test_a_subject_dates_a_record_that_has_no_date():
    confidences = []
    for subject in ("Naval battles", "World War, 1939-1945"):
        shelf = preacher()
        shelf.book("undated", "Convoys in the North", None, "preacher", subject=subject)
        confidences.append(assessed(shelf.audit(), "undated").confidence)
    assert confidences[1] < confidences[0]


def test_a_work_goes_to_the_namesake_whose_heading_names_its_field():
    shelf = namesakes()
    shelf.person("plain", "Garrod, Len")
    shelf.person("qualified", "Garrod, Len (Writer on glass engraving)")
    shelf.career("tax", "plain", 3)
    shelf.book("stray", "Wheels for cut crystal", 1998, "plain", subject="Glass engraving")
    findings = shelf.audit()
    assert assessed(findings, "stray").repairs[0].link.object == EX + "qualified"
    assert not findings.merges


def test_a_work_decades_before_a_career_is_less_sure_than_one_within_it():
    confidences = []
    for year in (1999, 1925):
        shelf = Shelf()
        shelf.person("keeper")
        shelf.career("bees", "keeper")
        shelf.book("odd", "Notes from the valley", year, "keeper")
        confidences.append(assessed(shelf.audit(), "odd").confidence)
    assert confidences[1] < 0.8 <= confidences[0]


@pytest.mark.parametrize(
    ("subject", "year"),
    [
        ("World War, 1939-1945", 1939),
        ("Great Britain -- History -- 19th century", 1800),
        ("Twenty-first century -- Forecasts", None),
        ("Beekeeping", None),
    ],
)
def test_the_year_that_a_subject_implies(subject, year):
    assert written_after([subject]) == year


def test_words_of_later_editions_are_known_in_several_languages():
    assert all(map(suggests_later_edition, ("Gesammelte Werke", "Obras completas")))
    assert not suggests_later_edition(MODERN[0])


def test_a_gap_says_less_where_everyones_editions_span_a_century():
    confidences = []
    for years in ((1990, 1994, 1998), (1900, 1950, 2000)):
        shelf = Shelf()
        for number in range(150):
            surname = "".join(chr(ord("a") + int(digit)) * 2 for digit in f"{number:03}")
            shelf.person(f"p{number}", f"Mar{surname}, Ada")
            for year in years:
                shelf.book(f"p{number}-{year}", f"Tales of {surname} {year}", year, f"p{number}")
        shelf.person("keeper")
        shelf.career("bees", "keeper")
        shelf.book("early", "The swarm and the hive", 1925, "keeper", subject="Beekeeping")
        confidences.append(assessed(shelf.audit(), "early").confidence)
    assert confidences[0] + 0.02 < confidences[1] > 0.95


def test_whoever_owned_a_copy_does_not_date_the_text():
    shelf = preacher()
    owner = "Lind, Maja, 1909-1975 -- Presentation inscription from the binder"
    shelf.book("owned", "Sermons for Advent", 1680, "preacher", subject=owner)
    found = assessed(shelf.audit(), "owned")
    assert found.confidence >= 0.9
    assert not any("Lind" in piece.comment.en for piece in (found, *found.evidence))


@pytest.mark.parametrize(
    ("subject", "year"),
    [
        ("Lind, Maja, 1909-1975 -- Bookplate", None),
        ("Lind, Maja, 1909-1975 -- Ms. notes.", None),
        ("Lind, Maja, 1909-1975 -- Stamp collections", 1924),
        ("Lind, Maja, 1909-1975 -- Correspondence", 1924),
    ],
)
def test_a_heading_for_a_copy_is_told_from_one_for_the_text(subject, year):
    assert written_after([subject]) == year


def test_the_authors_own_name_in_a_title_is_no_likeness():
    confidences = []
    for ending in ("", " by Erasmus Holm"):
        shelf = Shelf()
        shelf.person("preacher", "Holm, Erasmus", birth=1640, death=1700)
        shelf.book("lent", "Sermons for Lent" + ending, 1670, "preacher")
        shelf.book("late", "Canals and locks" + ending, 1760, "preacher")
        found = assessed(shelf.audit(), "late")
        assert not any("Erasmus" in value for one in found.evidence for value in one.values)
        confidences.append(found.confidence)
    assert confidences[1] < confidences[0] + 0.15


def test_an_odd_work_is_more_suspect_under_a_common_name():
    shelf = Shelf()
    for number in range(60):
        other = "".join(chr(ord("a") + int(digit)) * 2 for digit in f"{number:02}")
        shelf.person(f"first{number}", f"Lund, Mar{other}")
        shelf.person(f"second{number}", f"Sol{other}, Peter")
    for person, heading in (("common", "Lund, Peter"), ("rare", "Quax, Odile")):
        shelf.person(person, heading)
        shelf.career("bees", person)
        shelf.on("tax", f"odd-{person}", person)
    findings = shelf.audit()
    common, rare = (1 - assessed(findings, f"odd-{key}").confidence for key in ("common", "rare"))
    assert common > 1.5 * rare
