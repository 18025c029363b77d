"""Every kind of repair, in every vocabulary."""

import pyoxigraph as ox
import pytest
import rdflib
from rdflib.compare import isomorphic

from sudoclink.catalogue import read_catalogue
from sudoclink.patches import Status
from sudoclink.store import open_source
from tests.patches.cases import (
    CREATED,
    DOC,
    PERSON,
    PREFIXES,
    PROFILES,
    VOCABULARIES,
    canonical,
    every_kind,
    people,
    plan,
    repaired,
    vocabulary,
)

HOSTILE = "O\"Neil \\u0022 \\ } ; DROP ALL # <b>=1+1</b> ''' $new ?x é 😀\n} ; CLEAR ALL"


def corrected(before):
    changes = {
        ("06", "marchal-historian"): "marchal-biologist",
        ("13", "marchal-biologist"): "marchal-historian",
        ("04", "okafor"): CREATED,
        ("05", "okafor"): CREATED,
        ("02", "okafor"): None,
        ("08", "marchal-historian"): None,
        ("07", "Marchal, Hélène"): "marchal-biologist",
        ("07", "Hélène Marchal"): "marchal-biologist",
    }
    return {
        document: sorted(
            (role, new.removesuffix("-again"))
            for role, who in listed
            if (new := changes.get((document, who), who))
        )
        for document, listed in before.items()
    }


def near(store, document):
    """The values of a document, and of the nodes and list members that hang from it."""
    nodes = [ox.NamedNode(DOC + document)]
    for node in nodes:
        if node == nodes[0] or isinstance(node, ox.BlankNode) or "/node/" in node.value:
            values = (quad.object for quad in store.quads_for_pattern(node, None, None))
            nodes += (value for value in values if value != nodes[0])
    return [node.value for node in nodes]


@pytest.mark.parametrize("profile", PROFILES)
def test_the_repairs_are_read_back_and_undone(profile):
    store, findings = vocabulary(profile), every_kind(profile)
    patch, after = repaired(store, findings)
    assert [outcome.status for outcome in patch.outcomes] == [Status.PLANNED] * 9
    assert people(after) == corrected(people(store))
    with open_source(after) as source:
        assert read_catalogue(source).authorities[CREATED].heading == "Okafor, Nnamdi"

    copies = near(store, "06").count(PERSON + "marchal-historian")
    assert near(after, "06").count(PERSON + "marchal-biologist") == copies
    assert PERSON + "marchal-historian" not in near(after, "06") + near(after, "08")
    assert after.query(
        "ASK { <http://example.org/person/tanaka-again> <http://purl.org/dc/terms/isReplacedBy> "
        "<http://example.org/person/tanaka> ; ?named ?name FILTER(isLiteral(?name)) }"
    )
    assert not after.query("ASK { ?s ?p ?o FILTER(isBlank(?s)) FILTER NOT EXISTS { ?a ?b ?s } }")

    again = plan(after, findings)
    assert [outcome.status for outcome in again.outcomes] == [Status.DONE] * 9
    assert again.update.requests == []


@pytest.mark.parametrize("profile", ["bibframe", "dblp", "lobid", "sudoc"])
def test_running_a_file_twice_does_no_harm(profile):
    store = vocabulary(profile)
    before = canonical(store)
    patch, after = repaired(store, every_kind(profile))
    store.update(patch.undo.text)
    assert canonical(store) == before
    store.update(patch.update.text)
    store.update(patch.update.text)
    assert canonical(store) == canonical(after)


@pytest.mark.parametrize("profile", ["dblp", "lobid"])
def test_an_update_that_stopped_anywhere_is_undone(profile):
    store = vocabulary(profile)
    before = canonical(store)
    patch = plan(store, every_kind(profile))
    operations = patch.update.text.split(" ;\n\n")
    assert len(operations) > 9
    for done in range(1, len(operations)):
        store.update(";".join(operations[:done]))
        store.update(patch.undo.text)
        assert canonical(store) == before


@pytest.mark.parametrize("profile", ["bibframe", "wikidata"])
def test_the_same_data_gives_the_same_files(profile):
    first, second = (plan(vocabulary(profile), every_kind(profile)) for _ in range(2))
    assert (first.update.text, first.undo.text) == (second.update.text, second.undo.text)


def test_text_stays_text_for_oxigraph_and_rdflib():
    title = f"doc:04 dct:title {ox.Literal('A' + HOSTILE)} ."
    text = PREFIXES + (VOCABULARIES / "dublin-core.ttl").read_text() + title
    store = ox.Store()
    store.load(text, ox.RdfFormat.TURTLE)
    patch, after = repaired(store, every_kind("dublin-core", HOSTILE))
    assert list(after.quads_for_pattern(ox.NamedNode(CREATED), None, ox.Literal(HOSTILE)))

    graph = rdflib.Graph().parse(data=text)
    graph.update(patch.update.text)
    assert len(graph) == len(after)
    assert (rdflib.URIRef(CREATED), rdflib.FOAF.name, rdflib.Literal(HOSTILE)) in graph
    graph.update(patch.undo.text)
    assert isomorphic(graph, rdflib.Graph().parse(data=text))
