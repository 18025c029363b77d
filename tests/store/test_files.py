"""A file as people really save it gives the same triples as a clean one, or names the cause."""

import bz2
import gzip
import io
import json
import lzma
import sys
import unicodedata

import pyoxigraph as ox
import pytest

from sudoclink.errors import InputError
from sudoclink.store import SourceOptions, open_source
from sudoclink.store.files import streams
from tests.servers.proxy import Proxy, Reply
from tests.store.samples import (
    CONTEXT,
    EVERYTHING,
    EX,
    EXPECTED,
    RECORD,
    TEXTS,
    read,
    zipped,
)

SAVINGS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows lines": lambda text: text.replace("\n", "\r\n").encode(),
    "old mac lines": lambda text: text.replace("\n", "\r").encode(),
    "leading blank lines": lambda text: f"\n\n{text}".encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "gzip twice": lambda text: gzip.compress(gzip.compress(text.encode())),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "zip": lambda text: zipped({"dump/data": text, "README.txt": "Hello", "__MACOSX/a.ttl": "?"}),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_every_syntax_is_read_however_it_was_saved_and_named(save, saving):
    for syntax, text in TEXTS.items():
        for name in (f"a.{syntax}", f"A.{syntax.upper()}.GZ", "a.nt", "a.rdf", "a"):
            assert read(save(name, SAVINGS[saving](text))) == EXPECTED, (syntax, name)


@pytest.mark.parametrize("syntax", TEXTS)
def test_where_chunks_end_makes_no_difference(save, syntax, monkeypatch):
    monkeypatch.setattr(streams, "CHUNK", 7)
    padding = " " * 70_000 if syntax != "rdf" else f"<!--{' ' * 70_000}-->"
    text = TEXTS[syntax].replace("\n", f"\n{padding}", 1)
    assert read(save(f"a.{syntax}", text.encode("utf-16"))) == EXPECTED


@pytest.mark.parametrize("declared", ["windows-1252", "ISO-8859-1"])
def test_a_declared_encoding_is_obeyed(save, declared):
    text = f'<?xml version="1.0" encoding="{declared}"?>\n{TEXTS["rdf"]}'
    assert read(save("a.rdf", text.encode("cp1252"))) == EXPECTED


def test_an_undeclared_encoding_is_never_guessed(save, tmp_path):
    path = save("a.ttl", TEXTS["ttl"].encode("cp1252"))
    with pytest.raises(InputError, match=r"a\.ttl, line 3: .*--encoding"):
        read(path)
    save("b.nt", TEXTS["nt"])
    assert read(tmp_path, encoding="cp1252") == EXPECTED
    with pytest.raises(InputError, match="no encoding called"):
        read(path, encoding="zlib")


def test_an_ill_typed_date_is_kept_as_written(save):
    path = save("a.nt", f'<{EX}a> <{EX}date> "19XX"^^<http://www.w3.org/2001/XMLSchema#gYear> .')
    assert read(path) == {(EX + "a", EX + "date", "19XX")}


@pytest.mark.parametrize("syntax", ["ttl", "rdf"])
def test_standard_input_is_read(monkeypatch, syntax):
    piped = io.TextIOWrapper(io.BytesIO(zipped({f"a.{syntax}": TEXTS[syntax]})))
    monkeypatch.setattr(sys, "stdin", piped)
    assert read("-") == EXPECTED


def test_a_folder_is_read_without_its_other_files(save, tmp_path, heard):
    save("deep/er/a.ttl", f"_:b <{EX}p> 1 .")
    save("b.nt.gz", gzip.compress(f'_:b <{EX}p> "1" .'.encode()))
    for name in ("README.txt", "truth.tsv", ".hidden.ttl", "repair.ru", "LICENSE"):
        save(name, "Not RDF at all")
    save("answer.json", '{"head": {}}')
    (tmp_path / "loop").symlink_to(tmp_path)
    assert len({subject for subject, _, _ in read(tmp_path, heard)}) == 2
    assert len(heard.warnings) == 1
    assert "answer.json was left out" in heard.text


def test_findings_are_left_out_but_a_new_authority_is_not(save, tmp_path, heard):
    prefix = "@prefix sl: <https://w3id.org/sudoclink#> .\n"
    findings = f'{prefix}<urn:sudoclink:run:1> a sl:Run . <{EX}book> sl:label "Book" .\n'
    adopted = f'<urn:sudoclink:authority:1> <{EX}name> "New" .\n'
    expected = EXPECTED | {("urn:sudoclink:authority:1", EX + "name", "New")}
    named = [save("findings.ttl", findings), save("a.ttl", adopted + TEXTS["ttl"])]
    assert read(named, heard) == read(tmp_path) == expected
    assert "findings.ttl was written by sudoclink" in heard.text
    assert len(read(named, own_data="include")) == len(expected) + 2
    for text in (findings + adopted + TEXTS["ttl"], adopted + TEXTS["ttl"] + findings):
        assert read(save("joined.ttl", text)) == expected


def test_large_files_go_to_a_store_on_disk_that_is_then_removed(save, tmp_path):
    lines = "".join(f'<{EX}{n}> <{EX}p> "{n}" .\n' for n in range(3000))
    named = [save("a.nt", lines), save("b.ttl", TEXTS["ttl"])]
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    with open_source(named, SourceOptions(memory_triples=100, scratch=scratch)) as source:
        assert not source.in_memory
        assert list(scratch.iterdir())
        assert len(source.statements(EVERYTHING)) == 3002
    assert not list(scratch.iterdir())


def test_a_remote_context_is_fetched_only_with_permission(save, oxigraph_server, heard):
    context = json.dumps({"@context": CONTEXT})
    with Proxy(oxigraph_server, lambda _: Reply(200, {}, context.encode())) as host:
        url = host.url + "/context.jsonld"
        path = save("records/a.json", json.dumps(RECORD | {"@context": [url]}))
        with pytest.raises(InputError, match=f"--context {url}=FILE"):
            read(path)
        assert read(path, contexts={url: save("copy.json", context)}) == EXPECTED
        assert host.exchanges == []
        assert read(path, allow_network=True) == EXPECTED
        save("records/context.jsonld", context)
        assert read(path.parent, heard) == EXPECTED
        assert len(host.exchanges) == 1
    assert "is read in place of" in heard.text


def test_records_on_lines_keep_their_blank_nodes_apart(save):
    records = [
        {"@context": CONTEXT, "@id": f"{EX}{n}", "by": "_:b0" if n < 2 else EX} for n in range(5)
    ]
    found = read(save("a.jsonl", "\n".join(map(json.dumps, records))))
    assert len(found) == 5
    assert len({value for _, _, value in found}) == 3


def test_graphs_and_stores_in_memory_are_sources(save):
    import rdflib

    store = ox.Store()
    store.load(TEXTS["trig"], ox.RdfFormat.TRIG)
    assert read(store) == read(rdflib.Graph().parse(data=TEXTS["ttl"])) == EXPECTED
    assert read(save("a.nq", TEXTS["nq"]), graphs=(EX + "g",)) == {
        (EX + "book", EX + "by", EX + "zola")
    }
    with open_source(store) as borrowed:
        assert read(borrowed) == read([borrowed, store]) == EXPECTED


def test_terse_turtle_is_sized_by_its_triples_and_not_by_its_bytes(tmp_path):
    path = tmp_path / "terse.ttl"
    lines = (f':s{number} :p "a, b. c" ; :q :o .\n' for number in range(100))
    path.write_text("@prefix : <urn:x:> .\n" + "".join(lines))
    for limit, in_memory in ((150, False), (250, True)):
        with open_source(path, SourceOptions(memory_triples=limit)) as source:
            assert source.in_memory is in_memory
