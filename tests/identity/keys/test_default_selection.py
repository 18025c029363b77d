"""The selection that needs no option, and its caps."""

import random

import pyoxigraph as ox
import pytest

from sudoclink.errors import InputError, LimitError
from sudoclink.identity.keys import KeyOptions
from sudoclink.identity.keys.values import normalise
from sudoclink.namespaces import OWL, RDF
from tests.identity.keys.graphs import (
    EX,
    classes,
    conditions,
    discover,
    named,
    node,
    pairs,
    people,
    resource,
)


def f_measure(found, truth):
    links = named(found.links)
    return 2 * len(links & truth) / (len(links) + len(truth))


@pytest.mark.parametrize("typed", [True, False])
def test_several_keys_make_up_for_noise(typed):
    found = discover(people(300, typed=typed))
    assert conditions(found.keys[0].key) == "~phone"
    assert f_measure(found, pairs("0..299")) > 0.95


def test_unrelated_people_are_not_linked():
    assert discover((people(300, seed=1)[0], people(300, seed=2)[1])).links == ()


def test_the_order_of_triples_changes_nothing():
    graphs = people(120)
    shuffled = [random.Random(1).sample(graph, len(graph)) for graph in graphs]
    assert list(discover(shuffled).triples()) == list(discover(graphs).triples())


def test_duplicates_are_all_linked():
    left, right = people(200, noise=0)
    copies = [ox.Triple(ox.NamedNode(s.value + "bis"), p, o) for s, p, o in right[:600]]
    links = named(discover((left, right + copies)).links)
    assert links == pairs("0..199") | {(f"a{n}", f"b{n}bis") for n in range(100)}


def test_other_books_of_an_author_are_not_duplicates():
    left, right = [], []
    for n in range(80):
        author = {"author": f"name{n}", "born": f"day{n}", "town": f"town{n % 9}"}
        left += resource(f"a{n}", "Book", title=f"title{n}", **author)
        right += resource(f"b{n}", "Book", title=f"title{n}", **author)
        for other in range(4):
            right += resource(f"c{n}-{other}", "Book", title=f"other{n}x{other}", **author)
    assert named(discover((left, right)).links) == pairs("0..79")


def test_paths_reach_through_blank_nodes_and_backwards():
    left, right = [], []
    for n in range(40):
        role = ox.BlankNode()
        left += resource(f"a{n}", "Author", name=f"name{n // 4}")
        left += resource(f"book{n}", "Book", title=f"title{n % 4}", contribution=role)
        left += resource(role, agent=node(f"a{n}"))
        right += resource(f"b{n}", "Writer", label=f"name{n // 4}", wrote=node(f"work{n}"))
        right += resource(f"work{n}", "Work", heading=f"title{n % 4}")
    found = discover((left, right))
    keys = {classes(each.key): conditions(each.key) for each in found.keys}
    assert keys["Author ↔ Writer"] == "~^agent/^contribution/title ~name"
    assert named(found.links) == pairs("0..39") | {(f"book{n}", f"work{n}") for n in range(40)}


def test_a_shared_iri_is_a_value():
    graphs = [
        [t for n in range(20) for t in resource(f"{side}{n}", "Person", orcid=node(f"id{n}"))]
        for side in "ab"
    ]
    assert named(discover(graphs).links) == pairs("0..19")
    assert discover(graphs, iris=False).links == ()


def test_an_embedded_ontology_is_not_linked():
    schema = [
        triple
        for n in range(20)
        for triple in (
            *resource(f"class{n}", label=f"Class {n}"),
            ox.Triple(node(f"class{n}"), ox.NamedNode(RDF + "type"), ox.NamedNode(OWL + "Class")),
        )
    ]
    graphs = [graph + schema for graph in people(40, noise=0)]
    assert named(discover(graphs).links) == pairs("0..39")
    assert ("class3", "class3") in named(discover(graphs, schema=True).links)


def test_a_term_that_an_axiom_only_points_at_is_schema_too():
    inverse = ox.NamedNode(OWL + "inverseOf")
    schema = [
        triple
        for n in range(20)
        for triple in (
            *resource(f"has{n}", label=f"has part {n}"),
            ox.Triple(node(f"of{n}"), inverse, node(f"has{n}")),
        )
    ]
    graphs = [graph + schema for graph in people(40, noise=0)]
    assert named(discover(graphs).links) == pairs("0..39")


def test_classes_with_one_name_are_told_apart():
    left = resource("a1", "x/Book", title="one") + resource("a2", "y/Book", title="two")
    right = resource("b1", "Book", title="one") + resource("b2", "Book", title="two")
    [best] = discover((left, right), select="top", top=1).keys
    assert classes(best.key) == f"<{EX}x/Book> or <{EX}y/Book> ↔ Book"


def test_properties_can_be_left_out():
    graphs = people(100, noise=0)
    assert "phone" not in conditions(discover(graphs, exclude=("phone",)).keys[0].key)
    kept = discover(graphs, select="all", min_property_discriminability=0.9).keys
    assert [conditions(each.key) for each in kept] == ["=phone"]
    graphs = (graphs[0] + resource("a1", rare="x"), graphs[1] + resource("b1", rare="x"))
    for support, expected in ((0, True), (0.5, False)):
        found = discover(graphs, select="all", min_property_support=support)
        assert any("rare" in conditions(each.key) for each in found.keys) is expected


@pytest.mark.parametrize("select", ["auto", "lksa", "expand"])
def test_frequent_values_meet_the_cap_and_still_combine(select):
    graphs = [
        [
            triple
            for n in range(900)
            for triple in resource(
                f"{side}{n}", "T", row=f"r{n // 30}", seat=f"s{n % 30}", hall="1"
            )
        ]
        for side in "ab"
    ]
    found = discover(graphs, select=select, max_pairs=1_500)
    assert named(found.links) == pairs("0..899")
    assert "more than 1,500 pairs" in found.notes[0]


def test_a_key_that_links_everything_is_left_out():
    graphs = [
        [t for n in range(200) for t in resource(f"{side}{n}", land="x", **{f"id{n % 2}": f"{n}"})]
        for side in "ab"
    ]
    found = discover(graphs, select="top", top=3, max_pairs=1_000)
    assert named(found.links) == pairs("0..199")
    assert 'The key "have the same land" was left out' in found.notes[-1]


def test_an_exploding_lattice_meets_its_cap():
    everything = {f"p{n}": f"v{n}" for n in range(30)}
    left = [t for n in range(30) for t in resource(f"a{n}", **everything | {f"p{n}": None})]
    graphs = left, resource("b", **everything)
    with pytest.raises(LimitError, match="more than 50,000 candidate link keys"):
        discover(graphs, select="top")
    assert discover(graphs).candidate_count is None


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("Hugo, Victor", "victor HUGO", True),
        ("Brontë", "Bronte\u0308", True),
        ("Brontë", "Bronte", True),
        ("415/495-5775", "415-495-5775", True),
        ("1901-02-03", "1901-03-02", False),
        ("2011-08-04T18:37:15", "2011-08-04T18:15:37", False),
        ("कि", "का", False),
    ],
)
def test_normalisation(first, second, same):
    assert (normalise(first) == normalise(second)) is same


@pytest.mark.parametrize(
    "options", [{"select": "best"}, {"top": 0}, {"depth": 7}, {"cut": 2}, {"cut": float("nan")}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        KeyOptions(**options)
