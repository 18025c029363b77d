import json
import signal
import socket
import subprocess
import sys
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request

import pyoxigraph as ox
import pytest

from sudoclink.errors import InputError
from sudoclink.store import Query, SourceOptions, open_source
from sudoclink.store.serving import serving
from tests.servers.base import open_url, program
from tests.servers.proxy import Proxy

JOIN = "SELECT ?title { ?finding <urn:example:about> ?book . ?book <urn:example:title> ?title }"


@pytest.fixture
def sources(tmp_path):
    program("oxigraph", "the serve extra")
    store = ox.Store(tmp_path / "store")
    store.load(
        '<urn:example:g> { <urn:example:book> <urn:example:title> "Été" }', ox.RdfFormat.TRIG
    )
    store.flush()
    findings = tmp_path / "findings.ttl"
    findings.write_text("<urn:sudoclink:assessment:1> <urn:example:about> <urn:example:book> .")
    return [str(tmp_path / "store"), str(findings)]


def titles(request):
    with open_url(request) as response:
        return [row["title"]["value"] for row in json.load(response)["results"]["bindings"]]


def refusal(request):
    with pytest.raises(HTTPError) as caught:
        open_url(request)
    with caught.value as error:
        return error.code, error.read().decode()


def test_findings_join_with_the_catalogue_by_every_kind_of_request(sources):
    with serving(sources) as served:
        form = urlencode({"query": JOIN})
        assert titles(f"{served.url}?{form}") == ["Été"]
        assert titles(Request(served.url, form.encode())) == ["Été"]
        direct = {"Content-Type": "application/sparql-query"}
        assert titles(Request(served.url, JOIN.encode(), direct)) == ["Été"]
        with open_source(served.url, SourceOptions(own_data="include")) as source:
            assert source.select(Query(JOIN)) == [{"title": ox.Literal("Été")}]
        with open_url(served.page) as page:
            assert b"<html" in page.read()
    assert len(ox.Store(sources[0])) == 1


def test_updates_and_other_host_names_are_refused(sources):
    with serving(sources) as served:
        update = urlencode({"update": "DROP ALL"}).encode()
        assert refusal(Request(served.page + "update", update))[0] == 403
        assert refusal(Request(served.page + "store?default", method="DELETE"))[0] == 403
        assert refusal(Request(served.page, headers={"Host": "rebound.example"}))[0] == 403
        assert refusal(f"{served.url}?query=nonsense")[0] == 400


def test_service_needs_permission(sources, oxigraph_server):
    oxigraph_server.load('<urn:example:a> <urn:example:title> "Far" .', None)
    with Proxy(oxigraph_server) as other:
        form = urlencode({"query": f"SELECT ?title {{ SERVICE <{other.url}> {{ ?s ?p ?title }} }}"})
        with serving(sources) as served:
            assert "--allow-network" in refusal(f"{served.url}?{form}")[1]
        assert other.exchanges == []
        with serving(sources, options=SourceOptions(allow_network=True)) as served:
            assert titles(f"{served.url}?{form}") == ["Far"]


def test_a_port_in_use_is_named(sources):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=f"Port {port}"), serving(sources, port):
            pass


def test_the_command_cleans_up_when_it_is_stopped(sources, tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    command = [sys.executable, "-m", "sudoclink", "serve", *sources, "--port", "0"]
    with subprocess.Popen(
        [*command, "--scratch", scratch], stdout=subprocess.PIPE, text=True
    ) as child:
        try:
            url = child.stdout.readline().split()[-1]
            assert titles(f"{url}?{urlencode({'query': JOIN})}") == ["Été"]
        finally:
            child.send_signal(signal.SIGTERM)
        assert child.wait() == 0
    assert list(scratch.iterdir()) == []
