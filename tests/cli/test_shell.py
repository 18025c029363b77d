"""What every command shares: help, messages, exit statuses and output that is whole or absent."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pyoxigraph as ox
import pytest

from sudoclink.cli.dispatch import command_modules
from sudoclink.cli.jobs import deliver
from sudoclink.cli.options import OutputFlags
from sudoclink.findings import Batch, read_findings, start_run
from sudoclink.version import __version__
from tests.findings.sample import BATCH, findings

CATALOGUE = Path(__file__).parents[2] / "examples" / "catalogue.ttl"


def test_no_help_page_imports_anything_heavy():
    script = """
import sys
from sudoclink.cli.dispatch import command_modules
from sudoclink.cli.main import main
for words in ([], *([name] for name in command_modules())):
    assert main([*words, "--help"]) == 0
    heavy = {"numpy", "scipy", "pyoxigraph", "rdflib", "rapidfuzz", "owlready2"} & set(sys.modules)
    assert not heavy, (words, heavy)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert all(f"sudoclink {name}" in done.stdout for name in command_modules())


def test_the_manual_lists_every_command():
    manual = (CATALOGUE.parents[1] / "docs" / "commands.md").read_text("utf-8")
    assert [name for name in command_modules() if f"| `{name}" not in manual] == []


def test_version(run):
    assert run("--version").out.strip() == __version__


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "Give a command"),
        ("audti", "Did you mean `audit`?"),
        ("--nonsense", "sudoclink --help"),
        ("audit", "SOURCE"),
        ("audit absent.ttl", "absent.ttl"),
        ("audit broken.ttl", "line 2"),
        ("audit no-links.ttl", "link"),
        ("audit no-links.ttl --colour", "--colour"),
        ("audit no-links.ttl --top many", "--top"),
        ("audit no-links.ttl --top=-1", "--top must be 0 or more"),
        ("audit no-links.ttl --auth kerberos", "digest"),
        ("audit no-links.ttl --into findings", "IRI of a graph"),
        ("audit no-links.ttl --context nothing", "URL=FILE"),
    ],
)
def test_a_mistake_is_named_and_earlier_output_stays(refusal, words, message):
    Path("broken.ttl").write_text("<urn:a> <urn:b> <urn:c> .\n<urn:a> <urn:b> ; .\n")
    Path("no-links.ttl").write_text("<urn:a> <urn:b> <urn:c> .\n")
    Path("out.ttl").write_text("# earlier")
    output = ["--output", "out.ttl"] if words.startswith("audit") else []
    assert message in refusal(*words.split(), *output)
    assert Path("out.ttl").read_text() == "# earlier"
    assert len(list(Path().iterdir())) == 3


@pytest.mark.parametrize(
    ("source", "output", "message"),
    [
        ("absent.ttl", "nowhere/out.ttl", "nowhere does not exist"),
        ("absent.ttl", "out.docx", "does not name an RDF format"),
        ("absent.ttl", "folder.ttl", "this is a folder"),
        ("in.ttl", "./in.ttl", "one of the inputs"),
        ("in.ttl", "alias.ttl", "one of the inputs"),
        (".", "in.ttl", "one of the inputs"),
    ],
)
def test_a_bad_destination_is_refused_before_anything_is_read(refusal, source, output, message):
    Path("in.ttl").write_text("<urn:a> <urn:b> <urn:c> .\n")
    Path("alias.ttl").symlink_to("in.ttl")
    Path("folder.ttl").mkdir()
    assert message in refusal("audit", source, "--output", output)


def test_a_spreadsheet_with_decisions_is_not_overwritten(run, refusal):
    findings().write("f.ttl")
    assert [run("report", "f.ttl", "-o", "sheet.csv").status for _ in range(2)] == [0, 0]
    Path("sheet.csv").write_bytes(Path("sheet.csv").read_bytes().replace(b"\n,", b"\naccept,", 1))
    assert "holds decisions" in refusal("report", "f.ttl", "-o", "sheet.csv")


def test_check_all_and_quiet(run):
    usual = run("audit", CATALOGUE, "--output", "flagged.ttl")
    strict = run("audit", CATALOGUE, "--check", "--all", "--quiet", "--output", "all.ttl")
    assert (usual.status, strict.status) == (0, 1)
    assert usual.err and not strict.err
    flagged, everything = read_findings("flagged.ttl"), read_findings("all.ttl")
    assert flagged.assessments == everything.invalid + everything.doubtful
    assert len(everything.assessments) == flagged.run.counts["links"] > len(flagged.assessments)


def test_findings_go_to_a_graph_and_a_file_alike(run):
    store = ox.Store("store")
    store.load(path=CATALOGUE)
    del store
    for _ in range(2):
        result = run("audit", "store", "--into", "urn:example:findings", "--output", "out.ttl")
        assert "the graph <urn:example:findings> and to out.ttl" in result.out
    assert read_findings("store") == read_findings("out.ttl")
    assert run("report", "store").out == run("report", "out.ttl").out


def test_findings_may_be_written_again_into_the_folder_that_is_read(run):
    Path("catalogue.ttl").write_bytes(CATALOGUE.read_bytes())
    first, second = (run("audit", ".", "--output", "out.ttl") for _ in range(2))
    assert (second.status, second.out) == (0, first.out)


def test_a_terminal_gets_a_bar_and_folded_lines(run, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "70")
    for stream in (sys.stdout, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    findings().write("f.ttl")
    result = run("report", "f.ttl")
    assert "Reading the findings" in result.err and "\x1b[" in result.err
    assert "Link to Harris, Samuel <http://example.org/person/2>\n" in result.out


def test_check_passes_without_an_invalid_link():
    doubtful = Batch(BATCH.assessments[1:2], BATCH.proposals)
    assert deliver(start_run("audit", ["a.ttl"]), [doubtful], OutputFlags(check=True)) == 0


@pytest.fixture
def interrupted(run, monkeypatch):
    """Runs a conversion in which something happens after the first bytes are written."""

    def interrupted(event):
        findings().write("f.ttl")
        Path("out.nt").write_text("# earlier")
        monkeypatch.setattr("sudoclink.findings.encoding.Encoder.closing", lambda *_: event())
        result = run("report", "f.ttl", "--output", "out.nt")
        assert sorted(path.name for path in Path().iterdir()) == ["f.ttl", "out.nt"]
        assert Path("out.nt").read_text() == "# earlier"
        assert "Traceback" not in result.err
        return result

    return interrupted


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_cleans_up(interrupted, number):
    # A test run in the background of a shell inherits a SIGINT that is ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert interrupted(lambda: signal.raise_signal(number)).status == 128 + number
    finally:
        signal.signal(signal.SIGINT, previous)


def test_a_fault_of_our_own_shows_no_traceback_and_no_password(interrupted):
    def fault():
        raise KeyError("https://reader:hunter2@example.org/")

    result = interrupted(fault)
    assert result.status == 2
    assert "SUDOCLINK_DEBUG" in result.err and "hunter2" not in result.err


def test_a_closed_pipe_ends_quietly(tmp_path):
    findings().write(tmp_path / "f.ttl")
    reading, writing = os.pipe()
    os.close(reading)
    words = [sys.executable, "-m", "sudoclink", "report", "f.ttl", "-q", "--query", "counts"]
    done = subprocess.run(words, cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
