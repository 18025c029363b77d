"""Discovery from real endpoints, and the keys' queries run by them."""

import pyoxigraph as ox
import pytest
from SPARQLWrapper import POST, TURTLE, SPARQLWrapper

from sudoclink.cli.main import main
from sudoclink.identity.keys.sparql import GRAPHS
from sudoclink.store import read_rdf
from tests.identity.keys.graphs import B, discover, named
from tests.identity.keys.test_command import LEFT, RIGHT, findable


def constructed(server, query):
    client = SPARQLWrapper(server.url, returnFormat=TURTLE)
    client.setMethod(POST)
    client.setQuery(query)
    answer = ox.parse(client.query().response.read(), ox.RdfFormat.TURTLE)
    return named((each.subject.value, "", each.object.value) for each in answer)


def test_an_endpoint_gives_the_same_links_as_its_files(any_server, tmp_path):
    names = ("https://library.example/all", "https://shop.example/all")
    for path, name in zip((LEFT, RIGHT), names, strict=True):
        any_server.load(path, graph=name)
    links = tmp_path / "links.nt"
    words = ["--left-graph", names[0], "--right-graph", names[1], "--links", str(links)]
    assert main(["linkkeys", any_server.url, any_server.url, *words]) == 0
    assert set(read_rdf(links)) == findable()


@pytest.mark.parametrize(
    ("graphs", "select"),
    [([list(read_rdf(path)) for path in (LEFT, RIGHT)], "auto"), (B, "all")],
    ids=["paths and spellings", "equal sets and class expressions"],
)
def test_a_server_runs_each_query(server, graphs, select):
    for graph, name in zip(graphs, GRAPHS, strict=True):
        server.load(graph, graph=name)
    keys = discover(graphs, select=select).keys
    assert keys
    for key in keys:
        assert constructed(server, key.query()) == named(key.links)
