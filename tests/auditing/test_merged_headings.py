"""What two headings say about being one person, when their works are alike."""

import pytest

from tests.auditing.shelves import Shelf


def chance(first, second, variant=None, **life):
    shelf = Shelf()
    shelf.person("keeper", first, variant=variant, **life)
    shelf.person("double", second, **life)
    shelf.career("bees", "keeper", 5)
    shelf.book("one", "The hive in winter", 1999, "double", subject="Beekeeping")
    return max((one.confidence for one in shelf.audit().proposals), default=0)


@pytest.mark.parametrize("shorter", ["Novak, E. P.", "Novak, E. Pauline", "Novak, Elsa"])
def test_a_heading_that_only_says_less_may_be_the_same_person(shorter):
    assert chance("Novak, Elsa Pauline", shorter) >= 0.5


@pytest.mark.parametrize(
    "headings", [("Novak, E. Pauline", "Novak, Elias"), ("Zhang, Wei", "Zhang, Wei Min")]
)
def test_headings_that_each_say_what_the_other_does_not_are_left_apart(headings):
    assert chance(*headings) < 0.5


def test_a_forename_written_in_one_word_or_two_is_the_same():
    assert chance("Zhang, Weimin", "Zhang, Wei Min") >= 0.5


def test_a_variant_alone_is_a_weaker_tie_than_a_surname():
    by_variant = chance("Field, Irena", "Novak, Irena Maria", variant="Novak, Irena")
    assert by_variant < chance("Novak, Irena", "Novak, Irena Maria") - 0.1


def test_the_same_year_of_death_speaks_for_a_merge():
    assert chance("Novak, Irena", "Novak, Irena", death=2010) > chance(*["Novak, Irena"] * 2)
