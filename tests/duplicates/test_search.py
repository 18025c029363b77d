import unicodedata
from pathlib import Path

import pyoxigraph as ox
import pytest

from sudoclink.cli.main import main
from sudoclink.duplicates import find_duplicates, search
from sudoclink.errors import InputError
from sudoclink.findings import read_findings
from sudoclink.findings.decided import Decided
from sudoclink.namespaces import SAME_AS
from sudoclink.progress import Progress
from sudoclink.terms import Link
from tests.servers import oxigraph_server, server, virtuoso_server  # noqa: F401

EXAMPLE = Path(__file__).parents[2] / "examples" / "duplicates.ttl"
TEXT = EXAMPLE.read_text(encoding="utf-8")
PREFIXES = TEXT[: TEXT.index("who:darwin")] + "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
DOC = "http://example.org/document/"
EXPECTED = {(f"{name}-again", name) for name in ("origin", "science", "traite-2")}


def pairs(findings):
    return {tuple(iri.removeprefix(DOC) for iri in merge.link[::2]) for merge in findings.merges}


def catalogue(*statements):
    store = ox.Store()
    store.load(PREFIXES + "\n".join(statements), ox.RdfFormat.TURTLE)
    return store


def copy(name, year='; dct:issued "1900"'):
    return f'doc:{name} dct:title "Coral reefs and atolls" ; dct:creator "Darwin, C." {year} .'


def links(*named):
    return frozenset(Link(DOC + first, SAME_AS, DOC + second) for first, second in named)


class Warnings(Progress, list):
    def warn(self, message):
        self.append(message)


def test_each_duplicate_goes_into_its_fuller_record_with_reasons():
    findings = find_duplicates(EXAMPLE)
    assert pairs(findings) == EXPECTED
    assert findings.run.counts["records"] == 10
    merge = next(merge for merge in findings.merges if merge.link.object == DOC + "science")
    assert "different authorities" in merge.comment.en
    assert "autorités différentes" in merge.comment.fr
    publisher = next(found for found in merge.evidence if found.criterion == "publisher")
    assert (publisher.value, publisher.values) == ("+", ("E. Flammarion", "Flammarion"))
    assert findings.labels[DOC + "science"] == "La science et l'hypothèse (1902)"


def test_batches_and_decomposed_accents_change_nothing(monkeypatch):
    expected = find_duplicates(EXAMPLE, min_confidence=0).merges
    monkeypatch.setattr(search, "_PAIRS_IN_A_BATCH", 1)
    decomposed = catalogue(unicodedata.normalize("NFD", TEXT))
    assert find_duplicates(decomposed, min_confidence=0).merges == expected
    assert len(expected) > len(EXPECTED)


def test_a_group_goes_into_one_record_and_a_catalogue_needs_no_links():
    assert pairs(find_duplicates(catalogue(*map(copy, "abc")))) == {("b", "a"), ("c", "a")}


def test_an_undated_record_is_offered_to_both_editions():
    found = find_duplicates(catalogue(copy("a"), copy("b", '; dct:issued "1910"'), copy("c", "")))
    assert pairs(found) == {("c", "a"), ("c", "b")}
    assert all(merge.confidence < 0.5 for merge in found.merges)


@pytest.mark.parametrize("rejected", [("a", "b"), ("b", "a")])
def test_a_rejected_merge_does_not_come_back_through_a_third_record(rejected):
    found = find_duplicates(catalogue(*map(copy, "abc")), decided=Decided(refuted=links(rejected)))
    assert pairs(found) == {("c", "a")}


def test_an_accepted_merge_is_certain_and_keeps_its_direction():
    accepted = links(("a", "c"), ("origin-1861", "science"), ("elsewhere", "a"))
    store = catalogue(TEXT, *map(copy, "abc"))
    found = find_duplicates(store, decided=Decided(confirmed=accepted))
    certain = {merge.link for merge in found.merges if merge.confidence == 1}
    assert certain == links(("a", "c"), ("origin-1861", "science"))
    assert {pair for pair in pairs(found) if "b" in pair} == {("c", "b")}


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("doc:a owl:sameAs doc:b .", {("c", "b")}),
        ("doc:a owl:sameAs doc:b, doc:c .", set()),
        ("doc:a owl:differentFrom doc:b, doc:c .", {("c", "b")}),
        ("doc:a owl:sameAs doc:far ; dct:isReplacedBy doc:far .", {("c", "b")}),
        ("doc:a dct:isReplacedBy doc:later-edition .", {("b", "a"), ("c", "a")}),
    ],
)
def test_what_the_catalogue_states_is_obeyed(statement, expected):
    assert pairs(find_duplicates(catalogue(*map(copy, "abc"), statement))) == expected


def test_what_was_not_fully_compared_is_said():
    warnings, untitled = Warnings(), 'doc:z dct:creator "Darwin, C." ; dct:issued "1900" .'
    found = find_duplicates(catalogue(*map(copy, "abcde"), untitled), window=2, progress=warnings)
    assert len(found.merges) == 4
    assert (found.run.counts["crowded-records"], found.run.counts["untitled-records"]) == (5, 1)
    assert "--window" in warnings[0] and "without a title" in warnings[1]


def test_a_catalogue_without_duplicates():
    assert find_duplicates(catalogue(copy("a"))).merges == ()


def test_a_source_without_records_is_refused():
    with pytest.raises(InputError, match="no record"):
        find_duplicates(catalogue("who:darwin a foaf:Person ."), profile="dublin-core")


def test_the_command_writes_and_prints_its_findings(tmp_path, capsys):
    output = tmp_path / "findings.ttl"
    assert main(["duplicates", str(EXAMPLE), "--output", str(output), "--check"]) == 0
    assert "3 proposed merges" in capsys.readouterr().out
    assert read_findings(output).merges == find_duplicates(EXAMPLE).merges


def test_the_command_obeys_an_edited_spreadsheet(tmp_path):
    sheet, output = tmp_path / "merges.csv", tmp_path / "findings.ttl"
    assert main(["duplicates", str(EXAMPLE), "--output", str(sheet)]) == 0
    header, first, *rest = sheet.read_text(encoding="utf-8").splitlines()
    sheet.write_text("\n".join([header, "reject" + first, *rest]), encoding="utf-8")
    assert main(["duplicates", str(EXAMPLE), "--decisions", str(sheet), "-o", str(output)]) == 0
    assert pairs(read_findings(output)) == EXPECTED - {("origin-again", "origin")}
    assert main(["duplicates", str(EXAMPLE), "--decisions", str(sheet), "-o", str(sheet)]) == 2
    assert "reject" in sheet.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "option",
    [["--window", "0"], ["--jobs", "0"], ["--min-confidence", "50"], ["--min-confidence", "nan"]],
)
def test_bad_options_are_refused(option, capsys):
    assert main(["duplicates", str(EXAMPLE), *option]) == 2
    assert option[0].removeprefix("--") in capsys.readouterr().err


def test_findings_go_back_into_the_endpoint(server):  # noqa: F811
    server.load(PREFIXES + TEXT + "doc:science-again owl:sameAs doc:science .")
    assert main(["duplicates", *server.arguments, "--into", "urn:example:merges"]) == 0
    rows = server.select(
        "SELECT ?duplicate { GRAPH <urn:example:merges> {"
        " ?merge <http://www.w3.org/1999/02/22-rdf-syntax-ns#subject> ?duplicate } }"
    )
    assert {row["duplicate"] for row in rows} == {DOC + "origin-again", DOC + "traite-2-again"}
