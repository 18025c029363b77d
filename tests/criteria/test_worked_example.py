"""Example B of the published method, from a catalogue in RDF to its best values and repair."""

from math import prod

import pytest

from sudoclink.catalogue import contextual_entities, read_catalogue
from sudoclink.criteria import Comparison, load_criteria
from sudoclink.partition import ALWAYS, repair, solve, value_of
from sudoclink.store import open_source
from tests.criteria.building import declare, entity
from tests.partition.graphs import partition, written

BOOKS = "12345678"
RELIGION, BUILDING, PHYSICS = "200", "690", "530"
RECORDS = [
    ("Le banquet", 1868, None, "P"),
    ("Le banquet", 2007, None, "P"),
    ("Letter to a Christian nation", None, RELIGION, "H1"),
    ("Surat terbuka untuk bangsa kristen", 2008, RELIGION, "H1"),
    ("The philosophical basis of theism", 1883, RELIGION, "H1"),
    ("Building pathology", 2001, BUILDING, "H2"),
    ("Building pathology", 1936, BUILDING, "H2"),
    ("Aluminium alloys 2002", 2002, PHYSICS, "H2"),
]
PEOPLE = """
PREFIX : <http://example.org/>
PREFIX dc: <http://purl.org/dc/elements/1.1/>
PREFIX dct: <http://purl.org/dc/terms/>
PREFIX rel: <http://id.loc.gov/vocabulary/relators/>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
PREFIX foaf: <http://xmlns.com/foaf/0.1/>
:P a foaf:Person ; skos:prefLabel "PLATON" .
:H1 a foaf:Person ; skos:prefLabel "HARRIS, Sam" .
:H2 a foaf:Person ; skos:prefLabel "HARRIS, Samuel" .
"""
EXPERTS = partition("12|34|5|67|8", BOOKS)


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    lines = [PEOPLE]
    for number, (title, year, domain, person) in enumerate(RECORDS, 1):
        lines.append(f':d{number} dc:title "{title}" ; rel:aut :{person} .')
        if year:
            lines.append(f':d{number} dc:date "{year}" .')
        if domain:
            lines.append(f":d{number} dct:subject <http://dewey.info/class/{domain}/> .")
    (folder / "catalogue.ttl").write_text("\n".join(lines))
    # The example only knows equal domains and different ones.
    (folder / "flat.csv").write_text("first,second,grade\nabc,abc,identical\n???,???,not so close")
    declare(folder, 'cr:domain cr:distances "flat.csv" .')
    criteria = load_criteria("appellation,title,date,domain,-source", folder / "mine.ttl")
    with open_source(folder / "catalogue.ttl") as source:
        entities = contextual_entities(read_catalogue(source))
    return Comparison(sorted(entities, key=lambda e: e.document.iri), criteria).graph()


def date_and_domain(value):
    return " ".join(map(str, value[1:3]))


def test_harris_has_two_best_values_and_the_catalogue_has_neither(graph):
    harris = graph.subgraph(range(2, 8))
    (part,) = solve(harris, "global").parts
    assert {date_and_domain(best.value) for best in part.best} == {
        "(always, --) (always, -)",
        "(always, never) (+, -)",
    }
    initial = value_of(harris, partition("345|678", BOOKS))
    assert date_and_domain(initial) == "(always, never) (+, --)"


def test_editions_stay_together(graph):
    assert value_of(graph, partition("12|34|5|6|7|8", BOOKS)) is None
    assert value_of(graph.subgraph([0, 1]), [0, 1]) is None


def test_only_the_local_semantics_agrees_with_the_experts(graph):
    (whole,) = solve(graph, "global").parts
    assert [written(best.reference, BOOKS) for best in whole.best] == ["12|345|67|8"]
    assert not solve(graph, "global").is_best(EXPERTS)
    local = solve(graph, "local")
    assert ["".join(BOOKS[n] for n in part.nodes) for part in local.parts] == ["12", "345", "67"]
    assert local.is_best(EXPERTS)


def test_the_repair_parts_the_physicist_from_the_builder(graph):
    solution, initial = solve(graph), partition("12|345|678", BOOKS)
    repaired = repair(solution.choose(initial), initial).labels
    assert solution.is_best(repaired)
    assert written(repaired, BOOKS) == "12|345|67|8"


def test_six_domain_levels_give_c6_its_84_threshold_choices():
    choices = {name: c.closeness_levels + 1 for name, c in load_criteria("C6").items()}
    assert (choices["domain"], choices["title"], choices["otherContributors"]) == (7, 4, 3)
    assert prod(choices.values()) == 84


def test_one_title_under_three_martins_is_a_conflict():
    books = [entity("Les marées", name=f"Martin, {given}") for given in ("Anne", "A.", "Alain")]
    (chain,) = solve(Comparison(books, load_criteria()).graph()).conflicts
    assert chain.nodes == (0, 1, 2)
    assert [(edge.criterion, edge.level) for edge in chain.always] == [("title", ALWAYS)] * 2
    assert chain.never.criterion == "appellation"
