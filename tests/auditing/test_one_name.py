"""One authority, and the cache that makes the second name quick."""

import shutil
from pathlib import Path

import pyoxigraph as ox
import pytest

from sudoclink import audit
from sudoclink.auditing import Auditor, cache, reading
from sudoclink.auditing.explaining import explain
from sudoclink.blocking.options import BlockingOptions
from sudoclink.catalogue.reader import CorpusReader
from sudoclink.cli.main import main
from sudoclink.errors import InputError
from sudoclink.store import open_source
from tests.catalogue.reading import small_catalogue
from tests.servers import oxigraph_server  # noqa: F401

NAME, PERSON = "Marchal, Hélène", "http://example.org/person/marchal-historian"


def content(findings):
    return findings.assessments, findings.proposals, findings.conflicts, findings.labels


@pytest.fixture
def readings(monkeypatch, tmp_path):
    """Counts the whole readings, with a cache and a sieve that take even a small catalogue."""
    monkeypatch.setenv("SUDOCLINK_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "FEWEST_CREDITS", 0)
    monkeypatch.setattr(reading, "_FEW_NAMES", 0)
    calls, whole = [], CorpusReader.whole
    monkeypatch.setattr(CorpusReader, "whole", lambda *given: calls.append(1) or whole(*given))
    return calls


@pytest.fixture(params=["file", "store"])
def catalogue(request, tmp_path):
    if request.param == "file":
        return Path(shutil.copy(small_catalogue("sudoc"), tmp_path))
    ox.Store(tmp_path / "store").load(path=small_catalogue("sudoc"))
    return tmp_path / "store"


def test_an_authority_gives_the_findings_of_its_name(oxigraph_server):  # noqa: F811
    path = small_catalogue("sudoc")
    oxigraph_server.load(path)
    found = audit(path, authority=f"<{PERSON}>", all=True)
    assert content(found) == content(audit(path, name=NAME, all=True))
    assert set(found.assessments) < set(audit(path, all=True).assessments)
    remote = audit(oxigraph_server.url, authority=PERSON, all=True)
    assert {one.link for one in remote.assessments} == {one.link for one in found.assessments}
    assert "estimated" in remote.run.settings["rarity"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"authority": PERSON + "x"}, "no authority <.*> has a name"),
        ({"authority": NAME}, "not the IRI"),
        ({"authority": PERSON, "name": NAME}, "not both"),
        ({"authority": PERSON, "checkpoint": "unused"}, "whole catalogue"),
    ],
)
def test_a_wrong_authority_is_told(options, message):
    with pytest.raises(InputError, match=message):
        audit(small_catalogue("sudoc"), **options)


def test_the_second_name_comes_from_the_cache_and_is_the_same(catalogue, readings):
    whole = audit(catalogue, all=True)
    first, second = (audit(catalogue, name=NAME, all=True) for _ in range(2))
    other = audit(catalogue, name="Okafor, N.", all=True)
    with open_source(catalogue) as source:
        explained = explain(Auditor(source), first.assessments[0].link.subject, NAME)
    assert len(readings) == 2
    assert content(first) == content(second)
    assert second.assessments and other.assessments
    assert {*second.assessments, *other.assessments} <= set(whole.assessments)
    assert explained[0].finding == first.assessments[0]


def test_a_reading_without_an_error_rate_serves_only_its_own_method(catalogue, readings):
    audit(catalogue, name=NAME, method="partition")
    found = audit(catalogue, name=NAME, all=True)
    assert len(readings) == 2
    assert content(found) == content(audit(catalogue, name=NAME, all=True, cache=False))


def test_a_change_of_the_data_or_of_the_options_is_read_again(catalogue, readings):
    before = audit(catalogue, name=NAME, all=True)
    audit(catalogue, name=NAME, blocking=BlockingOptions(cap=5))
    added = f"<http://example.org/new> <{before.assessments[0].link.predicate}> <{PERSON}> .\n"
    if catalogue.is_dir():
        ox.Store(catalogue).update(f"INSERT DATA {{ {added} }}")
    else:
        catalogue.write_bytes(catalogue.read_bytes() + added.encode())
    assert len(audit(catalogue, name=NAME, all=True).assessments) == len(before.assessments) + 1
    assert len(readings) == 3


def test_a_source_that_changed_after_it_was_opened_is_not_kept(tmp_path, readings):
    path = Path(shutil.copy(small_catalogue("sudoc"), tmp_path))
    with open_source(path) as source:
        path.write_bytes(path.read_bytes() + b"\n")
        audit(source, name=NAME)
        Auditor(source).audit_name(NAME)
    assert not (tmp_path / "cache").exists()


@pytest.mark.parametrize(
    "damage", [lambda b: b[:-20], lambda b: b[:200] + b"x" + b[201:], lambda _: b""]
)
def test_a_damaged_cache_is_replaced(catalogue, readings, tmp_path, damage):
    expected = content(audit(catalogue, name=NAME, all=True))
    (kept,) = (tmp_path / "cache").glob("*.reading")
    kept.write_bytes(damage(kept.read_bytes()))
    for _ in range(2):
        assert content(audit(catalogue, name=NAME, all=True)) == expected
    assert len(readings) == 2


def test_the_cache_can_be_turned_off_and_may_be_unwritable(catalogue, readings, tmp_path, capsys):
    assert main(["audit", str(catalogue), "--name", NAME, "--no-cache"]) == 0
    assert not (tmp_path / "cache").exists()
    (tmp_path / "cache").write_text("a file, where the folder should be")
    assert main(["audit", str(catalogue), "--authority", PERSON]) == 0
    assert "could not be kept" in capsys.readouterr().err
