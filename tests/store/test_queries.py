"""Queries on an embedded store: the fast path, bound values, and the guard on the network."""

import pyoxigraph as ox
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sudoclink.errors import InputError
from sudoclink.namespaces import XSD
from sudoclink.store import Query, SourceOptions, open_source, open_target, scratch_source
from sudoclink.store.statements import bare
from sudoclink.store.templates import construction
from tests.servers.proxy import Proxy

IRIS = st.sampled_from(["a:a", "a:b", "a:é", "a:p"]).map(ox.NamedNode)
NODES = IRIS | st.sampled_from("xy").map(ox.BlankNode)
TEXTS = st.text(st.sampled_from('a<>"\\\t\n\r\x00\x85\u2028 e\u0301_:😀'), max_size=5)
TYPED = st.builds(
    lambda value, name: ox.Literal(value, datatype=ox.NamedNode(XSD + name)),
    st.sampled_from(["1", "-1.5", "true", "1e3", "19XX", ""]),
    st.sampled_from(["integer", "decimal", "double", "boolean", "gYear"]),
)
LITERALS = TEXTS.map(ox.Literal) | TEXTS.map(lambda text: ox.Literal(text, language="fr")) | TYPED
TERMS = NODES | LITERALS | st.builds(ox.Triple, IRIS, IRIS, IRIS)
GRAPHS = st.lists(st.builds(ox.Triple, NODES, IRIS, TERMS), max_size=12)

CONSTRUCTS = [
    "CONSTRUCT WHERE { ?s ?p ?o }",
    "CONSTRUCT { ?o ?p ?s . ?s ?o 'constant'@en } { ?s ?p ?o }",
    "PREFIX a: <a:> CONSTRUCT { ?s a:q ?x ; a:r ?never } WHERE { ?s ?p ?o OPTIONAL { ?o a:p ?x } }",
    "CONSTRUCT { <a:a> <a:q> ?x } WHERE { ?s ?p ?o OPTIONAL { ?s <a:p> ?x } }",
    "CONSTRUCT { <a:a> <a:q> 1 } WHERE { ?s <a:p> ?o }",
    "CONSTRUCT { $s <a:n> ?n } { { SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?s } } # end",
]


@given(GRAPHS)
def test_rows_and_a_template_give_what_construct_gives(triples):
    source = scratch_source(triples)
    for query in map(Query, CONSTRUCTS):
        expected, parts = set(source.construct(query)), construction(query)
        assert set(source.statements(query)) == {tuple(map(bare, each)) for each in expected}
        assert {each for row in source.select(parts.rows) for each in parts.fill(row)} == expected


@given(st.text())
def test_a_bound_value_stays_text(text):
    source = scratch_source(
        ox.Triple(ox.NamedNode(f"a:{n}"), ox.NamedNode("a:p"), ox.Literal(text + "x" * n))
        for n in range(2)
    )
    rows = source.select(Query("SELECT ?s { ?s ?p ?o }"), {"o": [ox.Literal(text)]})
    assert rows == [{"s": ox.NamedNode("a:0")}]


def test_many_values_and_blank_nodes_can_be_bound():
    subjects = [
        *(ox.NamedNode(f"a:{n}") for n in range(2500)),
        ox.BlankNode("b"),
        ox.BlankNode("c"),
    ]
    source = scratch_source(ox.Triple(s, ox.NamedNode("a:p"), ox.Literal(1)) for s in subjects)
    wanted = [bare(subject) for subject in subjects[1:-1]]
    found = source.statements(Query(CONSTRUCTS[0]), {"s": wanted})
    assert sorted(subject for subject, _, _ in found) == sorted(wanted)


def test_a_syntax_error_is_placed_in_the_query_as_written():
    with pytest.raises(InputError, match=r"mine\.rq: error at 3:"):
        scratch_source([]).statements(Query("CONSTRUCT { ?s ?p ?o }\nWHERE {\n ?s ?p }", "mine.rq"))


def test_service_and_load_send_nothing_without_permission(oxigraph_server):
    store = ox.Store()
    with Proxy(oxigraph_server) as other:
        for keyword in (
            "SERVICE",
            "service silent",
            "SERVICESILENT",
            "?a ?b 1SERVICE",
            r"\u0053ERVICE",
        ):
            query = Query(f"SELECT * {{ {keyword} <{other.url}> {{ ?s ?p ?o }} }}")
            for place in (store, oxigraph_server.url):
                with open_source(place) as source, pytest.raises(InputError):
                    source.select(query)
        with pytest.raises(InputError, match="LOAD would send"):
            open_target(store).update(Query(f"LOAD <{other.url}>"))
        assert other.exchanges == []
        with open_source(store, SourceOptions(allow_network=True)) as source:
            source.select(Query(f"SELECT * {{ SERVICE <{other.url}> {{ ?s ?p ?o }} }}"))
        assert other.exchanges


def test_the_word_service_is_harmless_elsewhere():
    text = "PREFIX service: <a:service#> ASK { ?service service:load 'SERVICE <a:a> {}' } # LOAD"
    assert not scratch_source([]).ask(Query(text))
