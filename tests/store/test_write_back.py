"""Whatever happens during a write-back, one whole set of findings is in the store."""

import re
from urllib.parse import urlencode

import pyoxigraph as ox
import pytest

from sudoclink.errors import InputError, OutputError, StoreError, SudoclinkError
from sudoclink.namespaces import RDF, SL
from sudoclink.store import Query, SourceOptions, open_source, open_target
from sudoclink.store.own import marking
from tests.servers.base import CATALOGUE
from tests.servers.proxy import FAULTS, Proxy, anonymous, dropped_after, error_page, now_and_then

GRAPH = "http://example.org/graph/findings"
BOOK = '<http://example.org/book> <http://example.org/title> "Title" .'
NOTES = Query(f"CONSTRUCT WHERE {{ ?s <{SL}note> ?o }}")
MARKS = 4


def findings(run, size=20):
    text = f'{run} "é" \\u0022 }} ; DROP ALL #\n東京 $graph #{{graph}} %s'
    notes = (
        ox.Triple(
            ox.NamedNode(f"urn:sudoclink:assessment:{n}"),
            ox.NamedNode(SL + "note"),
            ox.Literal(text),
        )
        for n in range(size)
    )
    typed = ox.NamedNode(RDF + "type"), ox.NamedNode(SL + "Run")
    return {ox.Triple(ox.NamedNode(f"urn:sudoclink:run:{run}"), *typed), *notes}


def stored(place, progress=None, graph=GRAPH):
    options = SourceOptions(graphs=(graph,), own_data="include")
    with open_source(place, options, *[progress] * bool(progress)) as source:
        return {
            t for t in source.triples() if not t.subject.value.startswith("urn:sudoclink:graph")
        }


def write(place, options, triples, graph=GRAPH):
    with open_target(place, options) as target:
        target.check_replaceable(graph)
        target.replace_graph(graph, triples)


@pytest.fixture
def folder(tmp_path):
    store = ox.Store(tmp_path / "store")
    store.load(BOOK, ox.RdfFormat.TURTLE, to_graph=ox.NamedNode(CATALOGUE))
    store.flush()
    return tmp_path / "store"


@pytest.mark.parametrize("protocol", ["update", "graph store", "both"])
def test_a_second_run_leaves_one_set(server, protocol):
    server.load(BOOK)
    options = SourceOptions(
        update_endpoint=None if protocol == "graph store" else server.update_url,
        graph_store_endpoint=None if protocol == "update" else server.graph_store_url,
    )
    write(server.url, options, [*findings("old", 520), *findings("old", 3)])
    assert stored(server.url) == findings("old", 520)
    write(server.url, options, findings("new"))
    assert stored(server.url) == findings("new")
    assert server.graphs() == {CATALOGUE: 1, GRAPH: 21 + MARKS}


def test_a_store_folder_is_written_beside_its_reader(folder):
    with open_source(folder, SourceOptions(own_data="include")) as reader:
        write(folder, SourceOptions(), findings("old", 30))
        write(folder, SourceOptions(), findings("new"))
        assert len(reader.statements(NOTES)) == 20
    assert stored(folder) == findings("new")
    with open_source(folder) as source:
        assert len(list(source.triples())) == 1
    assert len(list(ox.Store(folder).named_graphs())) == 2


def test_a_store_that_another_writer_holds_is_refused(folder):
    holder = ox.Store(folder)
    with pytest.raises(StoreError, match="another program has it open"):
        open_target(folder)
    assert len(holder) == 1


@pytest.mark.parametrize("hidden", [False, True])
def test_findings_are_not_catalogue_data(server, hidden):
    server.load(BOOK, None if server.name == "oxigraph" else CATALOGUE)
    server.load(BOOK.replace("Title", "Other"), CATALOGUE)
    write(server.url, server.options(), findings("old"))
    with Proxy(server, anonymous()) as proxy:
        with open_source(proxy.url if hidden else server.url) as source:
            assert source.statements(NOTES) == []
            assert (
                len(source.statements(Query("CONSTRUCT WHERE { <http://example.org/book> ?p ?o }")))
                == 2
            )
        with pytest.raises(InputError, match="never read as catalogue"):
            open_source(proxy.url, SourceOptions(graphs=(GRAPH,)))


def test_graphs_of_the_user_are_never_replaced(server):
    server.load(BOOK)
    write(server.url, server.options(), findings("old"))
    server.load(BOOK, GRAPH)
    before = server.graphs()
    with open_target(server.url, server.options()) as target:
        for graph, cause in ((CATALOGUE, "not written by"), (GRAPH, "did not write")):
            with pytest.raises(OutputError, match=cause):
                target.check_replaceable(graph)
            with pytest.raises(OutputError, match=cause):
                target.replace_graph(graph, findings("new"))
    assert server.graphs() == before


def test_decisions_add_up_and_are_never_replaced(server):
    server.load(BOOK)
    decisions = "http://example.org/graph/decisions"
    write(server.url, server.options(), findings("old"))
    with open_target(server.url, server.options()) as target:
        target.append(decisions, findings("one", 2))
        target.append(decisions, findings("two", 2))
        with pytest.raises(OutputError, match="holds decisions"):
            target.replace_graph(decisions, findings("new"))
        for graph in (GRAPH, CATALOGUE):
            with pytest.raises(OutputError, match="decisions are not added"):
                target.append(graph, findings("three", 2))
    assert stored(server.url, graph=decisions) == findings("one", 2) | findings("two", 2)


def test_a_missing_update_endpoint_is_told_before_the_job(server):
    with open_target(server.url) as target, pytest.raises(OutputError, match="--update-endpoint"):
        target.check_replaceable(GRAPH)


def test_a_file_is_not_a_target(tmp_path):
    with pytest.raises(InputError, match="can be written to"):
        open_target(tmp_path / "catalogue.ttl")


def test_the_update_endpoint_chooses_among_several(oxigraph_server, virtuoso_server):
    both = [oxigraph_server.url, virtuoso_server.url]
    with pytest.raises(InputError, match="Several"):
        open_target(both)
    write(both, virtuoso_server.options(), findings("new"))
    assert (oxigraph_server.graphs(), list(virtuoso_server.graphs())) == ({}, [GRAPH])


def test_an_update_whose_answer_is_lost_is_not_repeated(oxigraph_server):
    update = Query('INSERT DATA { GRAPH <urn:example:g> { [] <urn:example:p> "once" } }')
    with Proxy(oxigraph_server, dropped_after) as proxy:
        target = open_target(proxy.url, SourceOptions(update_endpoint=proxy.update_url))
        with pytest.raises(StoreError, match="may or may not"):
            target.update(update)
    assert oxigraph_server.graphs() == {"urn:example:g": 1}


@pytest.mark.parametrize("fault", [fault for fault in FAULTS if fault is not error_page])
def test_passing_faults_lose_nothing(oxigraph_server, fault):
    write(oxigraph_server.url, oxigraph_server.options(), findings("old"))
    with Proxy(oxigraph_server, now_and_then(fault, 2)) as proxy:
        write(proxy.url, SourceOptions(update_endpoint=proxy.update_url), findings("new"))
    assert stored(oxigraph_server.url) == findings("new")
    assert list(oxigraph_server.graphs()) == [GRAPH]


def test_an_update_that_is_acknowledged_but_not_run_is_noticed(oxigraph_server):
    write(oxigraph_server.url, oxigraph_server.options(), findings("old"))
    for swallowed in ("INSERT DATA", "staged copy"):

        def pretending(exchange, swallowed=swallowed):
            return error_page(exchange) if swallowed in exchange.update else exchange.forward()

        with Proxy(oxigraph_server, pretending) as proxy, pytest.raises(OutputError):
            write(proxy.url, SourceOptions(update_endpoint=proxy.update_url), findings("new"))
        assert stored(oxigraph_server.url) == findings("old")


@pytest.mark.parametrize("others", [1, 60])
def test_a_half_written_copy_is_never_read(oxigraph_server, others):
    copy = "urn:sudoclink:staging:left-over"
    unfinished = [*marking(GRAPH), *findings("unfinished")]
    oxigraph_server.load(BOOK, None)
    write(oxigraph_server.url, oxigraph_server.options(), findings("old"))
    oxigraph_server.load(unfinished, copy)
    store = ox.Store()
    write(store, SourceOptions(), findings("old"))
    store.extend(ox.Quad(*triple, ox.NamedNode(copy)) for triple in unfinished)
    for number in range(others):
        store.load(BOOK, ox.RdfFormat.TURTLE, to_graph=ox.NamedNode(f"{CATALOGUE}/{number}"))
    for place in (oxigraph_server.url, store):
        with open_source(place, SourceOptions(own_data="include")) as source:
            assert len(source.statements(NOTES)) == 20
        with open_source(place) as source:
            assert {triple.object.value for triple in source.triples()} == {"Title"}


def test_a_failure_after_any_update_leaves_a_whole_set(server):
    outcomes = set()
    for allowed in range(20):
        write(server.url, server.options(), findings("old"))
        assert list(server.graphs()) == [GRAPH]

        def dying(exchange, allowed=allowed, done=[]):  # noqa: B006
            if len(done) > allowed:
                return None
            reply = exchange.forward()
            done += [exchange] * (bool(exchange.update) and reply.status < 300)
            return reply

        with Proxy(server, dying) as proxy:
            options = SourceOptions(update_endpoint=proxy.update_url, retries=0)
            try:
                with open_target(proxy.url, options) as target:
                    target.replace_graph(GRAPH, findings("new"))
                break
            except SudoclinkError as error:
                said = re.search(r"(previous|new) findings are \w+ in <(.*?)>", str(error))
        run = "old" if said[1] == "previous" else "new"
        assert stored(server.url, graph=said[2]) == findings(run)
        assert stored(server.url) in (findings("old"), findings("new"))
        outcomes.add(run)
    assert outcomes == {"old", "new"}


@pytest.mark.parametrize("steps", [1, 2, 3])
def test_a_swap_that_stops_half_way_is_read_from_its_copy(virtuoso_server, steps, heard):
    write(virtuoso_server.url, virtuoso_server.options(), findings("old"))

    def half_way(exchange):
        if "staged copy" not in exchange.update:
            return exchange.forward()
        partial = " ;\n".join(exchange.update.split(" ;\n")[:steps])
        exchange.body = urlencode({"update": partial}).encode()
        return dropped_after(exchange)

    with Proxy(virtuoso_server, half_way) as proxy, pytest.raises(OutputError, match="complete in"):
        write(
            proxy.url, SourceOptions(update_endpoint=proxy.update_url, retries=0), findings("new")
        )
    assert stored(virtuoso_server.url, heard) == findings("new")
    assert "cut short" in heard.text
    with open_source(virtuoso_server.url, SourceOptions(own_data="include")) as source:
        assert len(source.statements(NOTES)) == 20
    write(virtuoso_server.url, virtuoso_server.options(), findings("third"))
    assert list(virtuoso_server.graphs()) == [GRAPH]
