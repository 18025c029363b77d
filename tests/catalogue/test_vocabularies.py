"""One catalogue, written in every vocabulary, reads the same in all."""

from dataclasses import replace
from pathlib import Path

import pytest

from sudoclink.catalogue import contextual_entities, detect_profile, read_catalogue
from sudoclink.catalogue.detection import DETECTION_ORDER
from sudoclink.catalogue.names import parse_name
from sudoclink.catalogue.profiles import shipped_profiles
from sudoclink.store import open_source

VOCABULARIES = Path(__file__).parent / "vocabularies"
DOCUMENT, PERSON = "http://example.org/document/", "http://example.org/person/"


def read(profile, **options):
    with open_source(VOCABULARIES / f"{profile}.ttl") as source:
        return read_catalogue(source, **options)


def meaning(catalogue):
    """All but what a vocabulary words in its own way: role IRIs, credits and the order of names."""
    documents = [
        (
            replace(document, contributions=(), responsibility=""),
            sorted((c.role_code, c.authority, parse_name(c.name)) for c in document.contributions),
        )
        for document in catalogue.documents.values()
    ]
    return documents, [replace(person, heading="") for person in catalogue.authorities.values()]


def test_every_shipped_profile_can_be_detected():
    assert sorted(DETECTION_ORDER) == shipped_profiles()


def test_the_catalogue_holds_what_was_written():
    catalogue = read("sudoc")
    assert (len(catalogue.documents), len(catalogue.authorities)) == (18, 7)
    assert len(contextual_entities(catalogue)) == 33
    document = catalogue.documents[DOCUMENT + "07"]
    assert document.title == "Eelgrass seed dispersal between tidal lagoons"
    assert (document.date, document.series) == ((2006, 2006), ("Estuarine Ecology Letters",))
    assert [(person.authority, person.name) for person in document.contributions] == [
        ("", "Lindqvist, Per"),
        ("", "Marchal, Hélène"),
        (PERSON + "okafor", "Okafor, Ngozi"),
    ]


@pytest.mark.parametrize("profile", DETECTION_ORDER)
def test_the_profile_is_detected(profile):
    with open_source(VOCABULARIES / f"{profile}.ttl") as source:
        assert detect_profile(source).name == profile


@pytest.mark.parametrize("name", [None, "MARCHAL, Helene"])
@pytest.mark.parametrize("profile", sorted(set(DETECTION_ORDER) - {"sudoc"}))
def test_it_reads_the_same_in_every_vocabulary(profile, name):
    assert meaning(read(profile, name=name)) == meaning(read("sudoc", name=name))


def test_the_copies_of_a_link_make_one_link():
    entity = contextual_entities(read("bnf"))[0]
    assert entity.link.predicate == "http://id.loc.gov/vocabulary/relators/aut"
    assert {copy.predicate.rsplit("/", 1)[1] for copy in entity.contribution.asserted} == {
        "aut",
        "r70",
        "contributor",
    }
