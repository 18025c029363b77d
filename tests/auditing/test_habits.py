"""What is usual in a catalogue changes what its evidence means."""

from random import Random

import pytest

from sudoclink.auditing import Auditor
from sudoclink.signals.traits import KINDS, PUBLISHER, word_trait
from sudoclink.store import open_source
from tests.auditing.shelves import Shelf, assessed


def with_publishers(loyalty):
    """People who keep to one publisher this often, and one who leaves hers once."""
    random, shelf = Random(1), Shelf()

    def word():
        return "".join(random.choice("bdfgklmnprtz") + random.choice("aiou") for _ in range(4))

    for person in map("p{}".format, range(150)):
        shelf.person(person, f"{word().title()}, {word().title()}")
        own, is_loyal = word(), person == "p0"
        for number in range(6):
            publisher = own if is_loyal or random.random() < loyalty else word()
            shelf.book(
                f"{person}-{number}", f"{word()} {word()}", 2000, person, publisher=publisher
            )
    shelf.book("odd", "Notes from the valley", 2000, "p0", publisher="Quay Books")
    return shelf


@pytest.mark.parametrize(("loyalty", "is_constant"), [(1.0, True), (0.6, False)])
def test_constancy_is_measured_on_the_catalogues_own_links(loyalty, is_constant):
    with open_source(with_publishers(loyalty).store()) as source:
        constancy = Auditor(source).whole().traits.habits.constancy
    assert (constancy[KINDS.index(PUBLISHER)] >= 1.5) is is_constant


def test_another_publisher_weighs_more_where_nobody_changes_theirs():
    weights = []
    for loyalty in (1.0, 0.6):
        evidence = assessed(with_publishers(loyalty).audit(), "odd").evidence
        weights.append(sum(one.weight for one in evidence if one.criterion == "publisher"))
    assert weights[0] < weights[1] - 0.5


@pytest.mark.parametrize(
    ("old", "new"),
    [("diuine", "divine"), ("sinnes", "sins"), ("vvarre", "war"), ("iustice", "justice")],
)
def test_old_and_new_spellings_are_one_word(old, new):
    assert word_trait(old) == word_trait(new) != word_trait("harbour")
