"""Reading real endpoints: the answers must be those of the same triples in memory."""

import json
from collections import Counter

import pyoxigraph as ox
import pytest

from sudoclink.errors import InputError, StoreError
from sudoclink.store import Query, SourceOptions, open_source, scratch_source
from tests.servers.base import CATALOGUE
from tests.servers.proxy import Proxy, Reply, anonymous

EX = "http://example.org/"
PREFIX = f"PREFIX : <{EX}> "
DOCUMENTS = [f"{EX}document/{'éz'[n % 2]}{n}" for n in range(260)]
DATA = PREFIX + "".join(
    f"""<{document}> :title "Œuvre \\"{n}\\"\\n\\\\u0041 東京"@fr ; :year {1900 + n % 7} ;
        :by :prolific, <{EX}person/{n % 40}> ; :credit [ :name "Name {n}" ] .
    :prolific :variant "Variant é{n}" ."""
    for n, document in enumerate(DOCUMENTS)
)
LOCAL = scratch_source(quad.triple for quad in ox.parse(DATA, ox.RdfFormat.TURTLE))


def query(text):
    return Query(PREFIX + text)


LINKS = query("CONSTRUCT { ?d :by ?a } WHERE { ?d :by ?a }")
TITLES = query("CONSTRUCT WHERE { ?d :title ?t }")


def same_statements(source, asked, values=None):
    expected = set(LOCAL.statements(asked, values))
    assert expected
    assert set(source.statements(asked, values)) == expected


def test_long_answers_are_complete(any_server):
    any_server.load(DATA)
    with open_source(any_server.url) as source:
        same_statements(source, TITLES)
        same_statements(source, LINKS)
        same_statements(source, LINKS, {"d": DOCUMENTS})
        same_statements(source, LINKS, {"a": [EX + "prolific", EX + "person/1"]})
        same_statements(source, query("CONSTRUCT WHERE { ?a :variant ?v }"))
        same_statements(source, query("CONSTRUCT { ?a a :Author } WHERE { ?d :by ?a }"))
        assert set(source.construct(TITLES)) == set(LOCAL.construct(TITLES))
        assert source.statements(LINKS, {"d": []}) == []
        assert source.ask(query("ASK { ?d :by ?a }"), {"a": [EX + "prolific"]})
        assert not source.ask(query("ASK { ?d :by ?a }"), {"a": [EX + "nobody"]})


def test_blank_nodes_still_join_in_a_long_answer(any_server):
    any_server.load(DATA)
    with open_source(any_server.url, SourceOptions(page_size=500)) as source:
        copy = scratch_source(source.triples())
    assert len(list(copy.triples())) == len(list(LOCAL.triples()))
    same_statements(copy, query("CONSTRUCT { ?d :name ?n } WHERE { ?d :credit/:name ?n }"))


def test_a_long_select_keeps_its_order_and_its_repeats(any_server):
    any_server.load(DATA)
    with open_source(any_server.url, SourceOptions(page_size=150)) as source:
        for text in (
            "?y ?a { ?d :year ?y ; :by ?a } ORDER BY DESC(?y) ?a",
            "?y { ?d :year ?y } ORDER BY ?y",
        ):
            assert source.select(query(f"SELECT {text}")) == LOCAL.select(query(f"SELECT {text}"))
        unordered = query("SELECT ?a { ?d :by ?a }")
        assert Counter(row["a"] for row in source.select(unordered)) == Counter(
            row["a"] for row in LOCAL.select(unordered)
        )
        assert len(source.select(query("SELECT ?d { ?d :by ?a } LIMIT 230"))) == 230


def test_a_cap_that_no_header_admits_is_found(oxigraph_server):
    oxigraph_server.load(DATA)
    with Proxy(oxigraph_server, anonymous(cap=70)) as proxy, open_source(proxy.url) as source:
        same_statements(source, LINKS)
        same_statements(source, TITLES, {"d": DOCUMENTS})
        with pytest.raises(StoreError, match="blank nodes"):
            list(source.triples())


def test_an_answer_that_cannot_be_completed_fails(oxigraph_server):
    oxigraph_server.load(DATA)

    def losing_one_document(exchange):
        reply = exchange.forward()
        document = json.loads(reply.body)
        if rows := document.get("results", {}).get("bindings"):
            rows[:] = [row for row in rows if row.get("d", {}).get("value") != DOCUMENTS[1]]
        return Reply(200, reply.headers, json.dumps(document).encode())

    with Proxy(oxigraph_server, losing_one_document) as proxy, open_source(proxy.url) as source:
        for values in (None, {"d": DOCUMENTS}):
            with pytest.raises(StoreError, match="could not be completed"):
                source.statements(TITLES, values)


@pytest.mark.parametrize("how", ["partial", "cancelled", "refused"])
def test_a_batch_that_is_too_heavy_is_split(oxigraph_server, how):
    oxigraph_server.load(DATA)

    def tiring(exchange):
        reply = exchange.forward()
        if exchange.query.count("/document/") <= 50:
            return reply
        return {
            "partial": Reply(200, {"X-SQL-State": "S1TAT"}, reply.body.replace(b'"260"', b'"0"')),
            "cancelled": Reply(
                200, {}, reply.body[:60] + b"The SPARQL operation has been cancelled"
            ),
            "refused": Reply(500, {}, b"Virtuoso S1T00 Error SR171: Transaction timed out"),
        }[how]

    with Proxy(oxigraph_server, tiring) as proxy, open_source(proxy.url) as source:
        same_statements(source, TITLES, {"d": DOCUMENTS})


def test_named_graphs_can_be_chosen(server):
    server.load(PREFIX + ":a :by :one .")
    server.load(PREFIX + ":b :by :two .", EX + "other")
    with open_source(server.url) as source:
        assert len(source.statements(LINKS)) == 2
        rows = source.select(query("SELECT ?g { GRAPH ?g { :a ?p ?o } }"))
        assert rows == [{"g": ox.NamedNode(CATALOGUE)}]
        assert len(source.select(query("SELECT * FROM :other { ?d :by ?a }"))) == 1
    with open_source(server.url, SourceOptions(graphs=(EX + "other",))) as source:
        assert source.statements(LINKS) == [(EX + "b", EX + "by", EX + "two")]
    with pytest.raises(InputError, match=f"no graph <{EX}typo>"):
        open_source(server.url, SourceOptions(graphs=(EX + "typo",)))


@pytest.mark.parametrize("behave", [anonymous(), lambda exchange: exchange.forward()])
def test_the_default_graph_is_read_with_the_named_ones(oxigraph_server, behave):
    oxigraph_server.load(PREFIX + ":a :by :one .")
    oxigraph_server.load(PREFIX + ":b :by :two .", None)
    with Proxy(oxigraph_server, behave) as proxy, open_source(proxy.url) as source:
        assert len(source.statements(LINKS)) == 2


def test_endpoints_and_files_are_read_as_one(oxigraph_server, virtuoso_server, tmp_path):
    oxigraph_server.load(PREFIX + ":a :by :one .")
    virtuoso_server.load(PREFIX + ":b :by :two .")
    (tmp_path / "c.ttl").write_text(PREFIX + ":c :by :three .")
    named = [oxigraph_server.url, str(tmp_path / "c.ttl"), virtuoso_server.url]
    with open_source(named) as source:
        assert source.description == tuple(named)
        assert source.is_remote
        once = iter([EX + "a", EX + "b", EX + "c"])
        assert len(source.statements(LINKS, {"d": once})) == 3


def test_an_invalid_iri_is_named_or_skipped(virtuoso_server, heard):
    virtuoso_server.load(PREFIX + ":a :by :one .")
    virtuoso_server.update(
        f"{PREFIX} INSERT {{ GRAPH :g {{ :b :by ?a }} }} WHERE {{ BIND(IRI('{EX}a b') AS ?a) }}"
    )
    with open_source(virtuoso_server.url) as source, pytest.raises(InputError, match="a b"):
        source.statements(LINKS)
    with open_source(virtuoso_server.url, SourceOptions(skip_bad_lines=True), heard) as source:
        assert len(source.statements(LINKS)) == 1
    assert "1 rows were skipped" in heard.text
