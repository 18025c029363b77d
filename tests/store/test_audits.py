"""`sudoclink audit` on the example catalogue, from a file and from real stores."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pyoxigraph as ox
import pytest

from sudoclink.cli.main import main
from sudoclink.findings import read_findings
from sudoclink.findings.reports import shipped_reports
from sudoclink.store import SourceOptions
from tests.servers.base import CATALOGUE
from tests.servers.proxy import FAULTS, Proxy, error_page, unavailable

EXAMPLE = Path(__file__).parents[2] / "examples" / "catalogue.ttl"
GRAPH = "http://example.org/graph/findings"


def audit(*arguments):
    return main(["audit", *map(str, arguments), "--all", "--quiet"])


def verdicts(place, *graphs):
    found = read_findings(str(place), SourceOptions(graphs=graphs))
    return {
        each.link: (each.verdict, each.confidence, {repair.link for repair in each.repairs})
        for each in found.assessments
    }


def report(capsys, place, name):
    capsys.readouterr()
    assert main(["report", str(place), "--query", name, "--format", "jsonl", "--quiet"]) == 0
    rows = map(json.loads, capsys.readouterr().out.splitlines())
    # The run's identity depends on its source and its time.
    return [{k: v for k, v in row.items() if k not in ("run", "started")} for row in rows]


@pytest.fixture(scope="module")
def from_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("audit") / "findings.ttl"
    assert audit(EXAMPLE, "--output", path) == 0
    assert len({verdict for verdict, _, _ in verdicts(path).values()}) > 1
    return path


def test_a_server_gives_what_the_file_gives(any_server, from_file, capsys):
    any_server.load(EXAMPLE)
    assert audit(*any_server.arguments, "--into", GRAPH) == 0
    sizes = any_server.graphs()
    assert audit(*any_server.arguments, "--into", GRAPH) == 0
    assert any_server.graphs() == sizes
    assert sizes.keys() == {CATALOGUE, GRAPH}
    assert verdicts(any_server.url) == verdicts(from_file)
    for name in shipped_reports():
        assert report(capsys, any_server.url, name) == report(capsys, from_file, name), name


def test_a_store_folder_gives_what_the_file_gives(from_file, tmp_path):
    store = ox.Store(tmp_path / "store")
    store.bulk_load(path=EXAMPLE)
    del store
    for _ in range(2):
        assert audit(tmp_path / "store", "--into", GRAPH) == 0
    assert verdicts(tmp_path / "store") == verdicts(from_file)


def test_documents_and_authorities_may_be_in_two_places(oxigraph_server, from_file, tmp_path):
    triples = [quad.triple for quad in ox.parse(path=EXAMPLE)]
    people = {link.object for link in verdicts(from_file)}
    described = {
        t.object
        for t in triples
        if t.subject.value in people and isinstance(t.object, ox.BlankNode)
    }
    remote = {t for t in triples if t.subject.value in people or t.subject in described}
    oxigraph_server.load(remote)
    ox.serialize(set(triples) - remote, tmp_path / "documents.nt")
    assert audit(tmp_path / "documents.nt", oxigraph_server.url, "-o", tmp_path / "out.ttl") == 0
    assert verdicts(tmp_path / "out.ttl") == verdicts(from_file)


def test_an_audit_completes_through_every_passing_fault(oxigraph_server, from_file):
    def unreliable(exchange):
        fault = FAULTS[exchange.number // 3 % len(FAULTS)]
        is_spared = exchange.number % 3 != 1 or (exchange.update and fault is error_page)
        return exchange.forward() if is_spared else fault(exchange)

    oxigraph_server.load(EXAMPLE)
    with Proxy(oxigraph_server, unreliable) as proxy:
        assert audit(*proxy.arguments, "--into", GRAPH) == 0
    assert verdicts(oxigraph_server.url) == verdicts(from_file)


@pytest.mark.parametrize("fault", [unavailable, error_page])
def test_a_lasting_fault_fails_and_keeps_the_last_output(oxigraph_server, fault, tmp_path, capsys):
    oxigraph_server.load(EXAMPLE)
    output = tmp_path / "findings.ttl"
    output.write_text("earlier")
    with Proxy(oxigraph_server, lambda e: fault(e) if e.number > 25 else e.forward()) as proxy:
        assert audit(proxy.url, "--output", output) == 2
    assert proxy.url in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_a_kill_during_write_back_loses_nothing(oxigraph_server, from_file):
    oxigraph_server.load(EXAMPLE)
    assert audit(*oxigraph_server.arguments, "--into", GRAPH) == 0

    def killing(exchange):
        reply = exchange.forward()
        if "INSERT DATA" in exchange.update:
            child.kill()
        return reply

    with Proxy(oxigraph_server, killing) as proxy:
        command = [sys.executable, "-m", "sudoclink", "audit", *proxy.arguments, "--into", GRAPH]
        child = subprocess.Popen([*command, "--quiet"])
        assert child.wait() == -signal.SIGKILL
    assert len(oxigraph_server.graphs()) == 3
    assert verdicts(oxigraph_server.url) == verdicts(from_file)
    assert audit(*oxigraph_server.arguments, "--into", GRAPH) == 0
    assert oxigraph_server.graphs().keys() == {CATALOGUE, GRAPH}
