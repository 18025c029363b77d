"""Apply and undo on real servers."""

import pyoxigraph as ox
import pytest

from sudoclink.patches import Status, execute, plan_patch
from sudoclink.store import Query, open_source, open_target
from sudoclink.store.remote.source import EndpointSource
from tests.patches.cases import (
    BASE,
    PREFIXES,
    PROFILES,
    canonical,
    every_kind,
    findings_of,
    link,
    missing,
    plan,
    repaired,
    store_of,
    vocabulary,
    wrong,
)
from tests.patches.test_profiles import HOSTILE
from tests.patches.test_shapes import listed
from tests.servers.base import CATALOGUE


def contents(server):
    with open_source(server.url, server.options()) as source:
        return canonical(ox.Quad(*triple) for triple in source.triples())


def send_whole(server, script):
    with open_target(server.url, server.options()) as target:
        target.update(Query(script.text))


def round_trip(server, store, findings, graph=CATALOGUE, **settings):
    """The server must end up as an embedded store does, and then as it began."""
    server.load([quad.triple for quad in store], graph)
    before = contents(server)
    with open_source(server.url, server.options()) as source:
        patch = plan_patch(findings, source, min_confidence=0.9, authority_base=BASE, **settings)
    assert {outcome.status for outcome in patch.outcomes} == {Status.PLANNED}
    assert execute(patch.update, server.url, server.options()).as_planned
    assert contents(server) == canonical(repaired(store, findings, **settings)[1]) != before
    assert execute(patch.undo, server.url, server.options()).as_planned
    assert contents(server) == before
    return patch


@pytest.mark.parametrize("profile", PROFILES)
def test_apply_then_undo_gives_back_the_graph(server, profile):
    round_trip(server, vocabulary(profile), every_kind(profile, HOSTILE), profile=profile)


def test_the_default_graph_of_an_endpoint(oxigraph_server):
    round_trip(oxigraph_server, vocabulary("bibframe"), every_kind("bibframe"), graph=None)


def test_graphs_that_are_not_chosen_are_left_alone(server):
    data = PREFIXES + "doc:1 rel:aut person:a ."
    server.load(data)
    server.load(data + "doc:1 dc:date 1990 .", "urn:example:archive")
    options = server.options(graphs=(CATALOGUE,))
    with open_source(server.url, options) as source:
        findings = findings_of(wrong(link("1", "a")))
        patch = plan_patch(findings, source, min_confidence=0.9, profile="sudoc")
    assert execute(patch.update, server.url, options).as_planned
    assert server.graphs() == {"urn:example:archive": 2}


def test_rows_that_a_server_drops_under_graph_are_recovered(virtuoso_server, monkeypatch):
    select = EndpointSource.select

    def dropping(source, query, values=None):
        rows = select(source, query, values)
        is_path = "rdf:rest+" in query.text
        return [row for at, row in enumerate(rows) if not (is_path and "graph" in row and at % 2)]

    monkeypatch.setattr(EndpointSource, "select", dropping)
    findings = findings_of(wrong(link("1", "c")))
    round_trip(virtuoso_server, store_of(listed("abcd")), findings, profile="lobid")


def test_lookalikes_and_long_lists(server):
    twins = """doc:2 bf:contribution (
        [ bf:role rel:aut ; bf:agent person:a ]
        [ bf:role rel:aut, rel:ill ; bf:agent person:b ; rdfs:label "x" ] ) ."""
    store = store_of(listed(f"p{at}" for at in range(12)) + twins)
    found = wrong(link("1", "p8")), wrong(link("1", "p11"), "b"), wrong(link("2", "b"), "c")
    round_trip(server, store, findings_of(*found), profile="lobid")


def test_a_patch_too_large_for_one_request_on_a_capped_server(capped_virtuoso):
    store = store_of("".join(f"doc:{at} rel:aut person:a ." for at in range(110)))
    findings = findings_of(*(wrong(link(str(at), "a"), "b") for at in range(110)))
    assert len(round_trip(capped_virtuoso, store, findings, profile="sudoc").update.requests) > 1


def test_a_patch_made_from_a_dump_runs_as_it_is(server):
    store = vocabulary("dblp")
    server.load([quad.triple for quad in store])
    patch = plan(store, every_kind("dblp", HOSTILE), default_graph=CATALOGUE)
    send_whole(server, patch.update)
    assert contents(server) == canonical(repaired(store, every_kind("dblp", HOSTILE))[1])
    send_whole(server, patch.undo)
    assert contents(server) == canonical(store)


def test_a_name_that_virtuoso_stores_as_an_xsd_string(virtuoso_server):
    declared = PREFIXES.replace("@prefix", "PREFIX").replace("> .", ">")
    virtuoso_server.update(
        f"""{declared} INSERT DATA {{ GRAPH <{CATALOGUE}> {{
        doc:1 dct:creator "Lí, Na"^^xsd:string . person:a a foaf:Person }} }}"""
    )
    findings = findings_of(missing(link("1", "a", "http://purl.org/dc/terms/creator"), "Lí, Na"))
    with open_source(virtuoso_server.url, virtuoso_server.options()) as source:
        patch = plan_patch(findings, source, min_confidence=0.9, profile="dublin-core")
    done = execute(patch.update, virtuoso_server.url, virtuoso_server.options())
    assert (done.removed, done.added) == (1, 1)
