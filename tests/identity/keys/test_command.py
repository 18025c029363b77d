"""`sudoclink linkkeys` and the files that it writes."""

import re
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pyoxigraph as ox
import pytest

from sudoclink.cli.main import main
from sudoclink.identity.keys import discover_keys
from sudoclink.identity.keys.sparql import GRAPHS
from sudoclink.namespaces import RDF, SL
from sudoclink.resources import ONTOLOGY
from sudoclink.store import read_rdf
from tests.identity.keys.graphs import B, discover

EXAMPLES = Path(__file__).parents[3] / "examples" / "linkkeys"
LEFT, RIGHT, REFERENCE = (EXAMPLES / f"{name}.ttl" for name in ("library", "shop", "reference"))
SVG = "{http://www.w3.org/2000/svg}"


def linkkeys(*words):
    return main(["linkkeys", *map(str, words)])


def findable():
    """The right links, but for the book whose title is spelt in figures on one side."""
    return {t for t in read_rdf(REFERENCE) if not t.subject.value.endswith("/book16")}


def both_graphs(names=GRAPHS):
    store = ox.Store()
    for path, name in zip((LEFT, RIGHT), names, strict=True):
        store.load(path=path, to_graph=ox.NamedNode(name))
    return store


def test_links_and_queries_agree_with_the_reference(tmp_path, capsys):
    links, folder = tmp_path / "links.nt", tmp_path / "queries"
    assert (
        linkkeys(LEFT, RIGHT, "--links", links, "--queries", folder, "--reference", REFERENCE) == 0
    )
    assert "precision 1.000, recall 0.958" in capsys.readouterr().out
    assert set(read_rdf(links)) == findable()
    store = both_graphs()
    queried = {triple for path in folder.iterdir() for triple in store.query(path.read_text())}
    assert queried == set(read_rdf(links))


def test_two_graphs_of_one_file(tmp_path):
    names = ("https://library.example/all", "https://shop.example/all")
    store, both = both_graphs(names), tmp_path / "both.nq"
    store.dump(both)
    words = ["--left-graph", names[0], "--right-graph", names[1], "--queries", tmp_path]
    assert linkkeys(both, both, *words) == 0
    queried = {triple for path in tmp_path.glob("*.rq") for triple in store.query(path.read_text())}
    assert queried == findable()


def test_links_from_an_iri_to_itself_are_counted_apart(capsys):
    assert linkkeys(LEFT, LEFT) == 0
    assert "already use the same IRI for 25 of these links" in capsys.readouterr().out


def test_an_option_of_another_selection_brings_a_warning(capsys):
    assert linkkeys(LEFT, RIGHT, "--select", "top", "--top", 1, "--cut", 0.3) == 0
    messages = capsys.readouterr().err
    assert "--cut has no effect with --select top" in messages
    assert "--top has" not in messages


def test_a_graph_of_blank_nodes_is_refused(tmp_path, capsys):
    (blank := tmp_path / "blank.nt").write_text('_:a <urn:x:p> "Germinal" .')
    assert linkkeys(LEFT, blank) == 2
    assert "blank.nt: the right graph has nothing to link" in capsys.readouterr().err


def test_only_our_own_stale_queries_are_removed(tmp_path):
    (tmp_path / "key-99.rq").write_text("ASK {}")
    assert linkkeys(LEFT, RIGHT, "--select", "top", "--top", 3, "--queries", tmp_path) == 0
    assert linkkeys(LEFT, RIGHT, "--select", "top", "--top", 1, "--queries", tmp_path) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["key-01.rq", "key-99.rq"]


def test_rdf_uses_declared_terms_and_no_blank_nodes():
    triples = list(discover(B, select="all", distinct=True).triples())
    triples += discover_keys(LEFT, RIGHT).triples()
    terms = {term for triple in triples for term in triple}
    assert not any(isinstance(term, ox.BlankNode) for term in terms)
    declared = {
        t.subject for name in ("keys", "sudoclink") for t in read_rdf(ONTOLOGY / f"{name}.ttl")
    }
    assert {term for term in terms if term.value.startswith(SL)} <= declared
    means = {t.object.value for t in triples if t.predicate.value == SL + "harmonicMean"}
    assert {"0.857143", "0.833333"} <= means


def test_edoal_is_rdf_with_a_binding_for_each_condition(tmp_path):
    found = discover(B, select="all")
    found.write_edoal(tmp_path / "keys.rdf")
    triples = list(read_rdf(tmp_path / "keys.rdf"))
    kinds = [t.object.value.split("#")[-1] for t in triples if t.predicate.value == RDF + "type"]
    assert [kinds.count(kind) for kind in ("Linkkey", "Equals", "Intersects")] == [10, 12, 2]
    assert {"or", "and"} <= {t.predicate.value.split("#")[-1] for t in triples}


def test_the_picture_is_the_covering_relation_and_no_boxes_overlap(tmp_path):
    found = discover(B, select="lksa")
    found.write_lattice(tmp_path / "keys.svg")
    found.write_lattice(tmp_path / "keys.dot")
    picture = ElementTree.parse(tmp_path / "keys.svg")
    assert len(picture.findall(f"{SVG}g[@class='chosen']")) == 2
    assert (
        len(picture.findall(f"{SVG}path")) == (tmp_path / "keys.dot").read_text().count("->") == 9
    )
    boxes = [
        [int(box.get(name)) for name in ("x", "y", "width", "height")]
        for box in picture.iterfind(f"{SVG}g/{SVG}rect")
    ]
    assert len(boxes) == 10
    for a, b in combinations(boxes, 2):
        assert any(a[n] + a[n + 2] <= b[n] or b[n] + b[n + 2] <= a[n] for n in (0, 1))


def test_no_key_still_writes_every_file(tmp_path, capsys):
    (other := tmp_path / "other.nt").write_text('<urn:x:a> <urn:x:p> "nothing in common" .')
    files = {"--links": "l.ttl", "--output": "k.ttl", "--edoal": "k.rdf", "--lattice": "k.svg"}
    words = [word for option, name in files.items() for word in (option, tmp_path / name)]
    for select in ("auto", "clusters"):
        assert linkkeys(LEFT, other, "--select", select, *words) == 0
        assert "No link key was chosen" in capsys.readouterr().out
        assert all((tmp_path / name).exists() for name in files.values())


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--left-class", "Film"], "Film is no class of the left graph"),
        (["--exclude", "name"], "name may mean .* or "),
        (["--lattice", "keys.png"], r"drawn as \.svg"),
        (["--links", "links.xyz"], r"links\.xyz"),
        (["--reference", LEFT], "holds no identity link"),
        (["--links", LEFT], "one of the inputs"),
        (["--links", "a.ttl", "--output", "a.ttl"], "two outputs"),
        (["--left-graph", "not an iri"], "not an absolute IRI"),
        (["--select", "top", "--max-candidates", 2], "more than 2 candidate"),
    ],
)
def test_bad_requests_are_refused(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert linkkeys(LEFT, RIGHT, *words) == 2
    assert re.search(message, capsys.readouterr().err)
    assert not list(tmp_path.iterdir())
