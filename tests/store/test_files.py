"""A file as people really save it gives the same triples as a clean one, or names the cause."""

import bz2
import gzip
import io
import json
import lzma
import re
import sys
import tarfile
import unicodedata
import zipfile

import pyoxigraph as ox
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sudoclink.errors import InputError, LimitError
from sudoclink.namespaces import RDF
from sudoclink.store import Query, SourceOptions, open_source, read_rdf
from sudoclink.store.files import streams
from tests.servers.proxy import Proxy, Reply

EX = "http://example.org/"
TITLE = "L’œuvre d’Émile"
EXPECTED = {(EX + "book", EX + "title", TITLE), (EX + "book", EX + "by", EX + "zola")}
EVERYTHING = Query("CONSTRUCT WHERE { ?s ?p ?o }")
CONTEXT = {"@vocab": EX, "by": {"@type": "@id"}}
RECORD = {"@id": EX + "book", "title": TITLE, "by": EX + "zola"}


def xml(body, doctype=""):
    return f'{doctype}<rdf:RDF xmlns:rdf="{RDF}" xmlns="{EX}">\n{body}\n</rdf:RDF>'


BOOK = f'<rdf:Description rdf:about="{EX}book"><title>{TITLE}</title><by rdf:resource="{EX}zola"/></rdf:Description>'
TEXTS = {
    "ttl": f'# A book\n@prefix : <{EX}> .\n:book :title "{TITLE}" ;\n :by :zola .\n',
    "nt": f'<{EX}book> <{EX}title> "{TITLE}" .\n<{EX}book> <{EX}by> <{EX}zola> .\n',
    "nq": f'<{EX}book> <{EX}title> "{TITLE}" .\n<{EX}book> <{EX}by> <{EX}zola> <{EX}g> .\n',
    "trig": f'PREFIX : <{EX}>\n:g {{ :book :title "{TITLE}" ; :by :zola }}\n',
    "rdf": xml(BOOK),
    "jsonld": json.dumps({"@context": CONTEXT} | RECORD, ensure_ascii=False, indent=1),
}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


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


@pytest.fixture
def save(tmp_path):
    def saved(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True, parents=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saved


def read(source, *progress, **options):
    with open_source(source, SourceOptions(**options), *progress) as opened:
        return set(opened.statements(EVERYTHING))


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


def tar():
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.ttl"))
    return buffer.getvalue()


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
FAULTY = {
    "cut.rdf": (TEXTS["rdf"].removesuffix("</rdf:RDF>"), "line 3: the file is cut short"),
    "iri.rdf": (xml(BOOK.replace("zola", "zo la")), "line 2: .*zo la"),
    "cut.nt.gz": (gzip.compress(TEXTS["nt"].encode())[:-12], "damaged or cut short"),
    "cut.zip": (zipped({"a.nt": TEXTS["nt"]})[:-30], "damaged or cut short"),
    "cut.jsonld": (TEXTS["jsonld"][:-3], r"line \d+: not valid JSON"),
    "bad.ttl": (TEXTS["ttl"] + ":a :b .", "line 5: .*--skip-bad-lines"),
    "page.ttl": ("<!DOCTYPE html><html><body>Not found</body></html>", "a web page"),
    "marc.xml": ('<collection xmlns="http://www.loc.gov/MARC21/slim"/>', "not RDF/XML"),
    "table.csv": ("title,author\nA,B", "not in an RDF syntax"),
    "dump.tar.gz": (tar(), "tar archive"),
    "empty.zip": (zipped({}), "no RDF file"),
    "bomb.nt.gz": (gzip.compress(gzip.compress(b"# nothing\n" * 2**21)), "--max-expansion"),
    "laughs.rdf": (xml(BOOK, f'<!DOCTYPE r [<!ENTITY e0 "ha">{LAUGHS}]>'), "entity expansion"),
    "outside.rdf": (xml(BOOK, '<!DOCTYPE r [<!ENTITY e SYSTEM "other.txt">]>'), "never fetched"),
    "deep.rdf": (xml("<A><b>" * 150 + "</b></A>" * 150), "nested more than 200"),
    "deep.jsonld": (f'{{"{EX}p":' * 300 + "1" + "}" * 300, "nested more than 200"),
    "deeper.jsonld": (f'{{"{EX}p":' * 50_000 + "1" + "}" * 50_000, "nested more than 200"),
    "deep.ttl": ("<a> <b> " + "<<( <a> <b> " * 50_000, "nested more than 200"),
    "long.ttl": (f'<a> <b> "{"x" * 2**24}x" .', "16 MiB"),
    "cycle.jsonld": ('{"@context": "cycle.jsonld"}', "include each other"),
}


@pytest.mark.parametrize("name", FAULTY)
def test_a_faulty_file_is_named_with_its_cause(save, name):
    content, cause = FAULTY[name]
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        read(save(name, content))


def test_missing_and_oversized_files_are_refused(save, tmp_path):
    with pytest.raises(InputError, match=r"absent\.ttl: cannot be read: No such file"):
        read(tmp_path / "absent.ttl")
    with pytest.raises(LimitError, match="--max-bytes"):
        read(save("a.ttl", TEXTS["ttl"]), max_bytes=20)


def test_rdf_xml_as_libraries_publish_it(save, heard):
    body = BOOK.replace("<title>", "<title lang='a>b'>").replace("rdf:about", "about")
    text = xml(body.replace(f'"{EX}zola', '"&ex;zola'), f'<!DOCTYPE r [<!ENTITY ex "{EX}">]>')
    assert read(save("a.rdf", text), heard) == EXPECTED
    assert "were ignored: lang" in heard.text


BAD_LINES = [
    b'<a:a> <a:b> "open .',
    b"<a:a> <a:b> <a:c d> .",
    b"<a:a> <a:b>",
    b'<a:a> <a:b> "\xe9" .',
]


@given(st.lists(st.sampled_from([None, None, *BAD_LINES]), min_size=1, max_size=40))
def test_exactly_the_bad_lines_are_skipped(tmp_path_factory, plan):
    path = tmp_path_factory.getbasetemp() / "faulty.nt"
    path.write_bytes(b"\n".join(bad or b'<a:a> <a:b> "%d" .' % n for n, bad in enumerate(plan)))
    kept = [
        int(triple.object.value) for triple in read_rdf(path, SourceOptions(skip_bad_lines=True))
    ]
    assert kept == [n for n, bad in enumerate(plan) if bad is None]


@pytest.mark.parametrize(
    ("name", "text", "report"),
    [
        ("a.nt", "rubbish\n" + TEXTS["nt"], "line 1"),
        ("a.ttl", TEXTS["ttl"].replace(":by :zola", ":by <a b>, :zola"), "a b|' '"),
        ("b.ttl", TEXTS["ttl"].replace(":book", ":a :b :c :d .\n:book"), "line 3"),
        ("a.rdf", xml(BOOK.replace("<by ", '<by rdf:resource="a:b c"/><by ')), "book"),
    ],
)
def test_what_is_skipped_is_reported(save, heard, name, text, report):
    assert read(save(name, text), heard, skip_bad_lines=True) == EXPECTED
    assert re.search(f"(?s)1 bad line or statement was skipped.*({report})", heard.text)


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
