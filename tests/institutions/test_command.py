import csv
import gzip
import json
import zipfile
from pathlib import Path

import pytest
import rdflib
from rdflib.namespace import DCTERMS, ORG, SKOS

import sudoclink
from sudoclink.cli.main import main
from sudoclink.institutions import KnownInstitution, find_institutions, read_known
from tests.servers import oxigraph_server, server, virtuoso_server  # noqa: F401

ROOT = Path(__file__).parents[2]
LIST, KNOWN = (str(ROOT / "examples/institutions" / n) for n in ("affiliations.txt", "known.csv"))
LILLE = "Faculté de droit, Université de Lille"
CATALOGUE = """
@prefix : <http://example.org/> .
@prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> .
@prefix rel: <http://id.loc.gov/vocabulary/relators/> .
:anne a foaf:Person ; foaf:name "Morel, Anne" .
:lille a foaf:Organization ; foaf:name "Université de Lille. Faculté de droit" .
:one dc:title "Baux ruraux" ; rel:aut :anne ; rel:dgg :lille .
:two dc:title "Xylophones" ; rel:aut :anne ;
    rel:ctb [ a foaf:Organization ; foaf:name "Dept. of Music, Lille University" ] .
:three dc:title "Jazz" ; rel:aut :anne ;
    rel:ctb [ a foaf:Organization ; foaf:name "Dept. of Music, Keele University" ] .
"""


def write(folder, name, content):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return str(folder / name)


def test_the_tree_is_the_one_in_the_manual(capsys):
    assert main(["institutions", LIST, "--known", KNOWN, "--top", "2"]) == 0
    assert capsys.readouterr().out in (ROOT / "docs/institutions.md").read_text(encoding="utf-8")


def test_depth_hides_units(capsys):
    assert main(["institutions", LIST, "--depth", "1"]) == 0
    shown = capsys.readouterr().out
    assert "University of Bonn  [6]" in shown
    assert "Fakultät" not in shown


def test_rdf_output(tmp_path):
    assert main(["institutions", LIST, "--known", KNOWN, "-o", str(tmp_path / "out.ttl")]) == 0
    graph = rdflib.Graph().parse(tmp_path / "out.ttl")
    named = {str(name): unit for unit, name in graph.subject_objects(SKOS.prefLabel)}
    bonn, anatomy = named["University of Bonn"], named["Institut für Anatomie"]
    assert (bonn, rdflib.RDF.type, ORG.FormalOrganization) in graph
    assert str(graph.value(bonn, SKOS.closeMatch)) == "https://example.org/org/bonn"
    assert graph.value(anatomy, ORG.subOrganizationOf) == named["Medizinische Fakultät"]
    assert graph.value(anatomy, ORG.unitOf) == bonn
    joint = set(graph.objects(named["Institute of Law"], ORG.unitOf))
    assert joint == {bonn, named["University of Trier"]}


def test_table_output_has_every_string_and_no_formula(tmp_path):
    source = write(tmp_path, "in.txt", f"{LILLE}\n{LILLE}\n=1+1\nDept of Law\n")
    assert main(["institutions", source, "-o", str(tmp_path / "out.csv")]) == 0
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["string"]: row for row in csv.DictReader(file)}
    assert set(rows) == {"'=1+1", "Dept of Law", LILLE}
    cells = [rows[LILLE][column] for column in ("mentions", "institution", "unit")]
    assert cells == ["2", "Université de Lille", "Faculté de droit"]
    assert rows["Dept of Law"]["institution"] == ""


def test_a_catalogue_gives_units_with_their_documents(tmp_path):
    source = write(tmp_path, "catalogue.ttl", CATALOGUE)
    assert main(["institutions", source, "-o", str(tmp_path / "out.nt")]) == 0
    graph = rdflib.Graph().parse(tmp_path / "out.nt")
    law = graph.value(None, SKOS.prefLabel, rdflib.Literal("Faculté de droit"))
    assert str(graph.value(law, DCTERMS.isReferencedBy)) == "http://example.org/one"
    assert len(set(graph.subjects(ORG.unitOf, graph.value(law, ORG.unitOf)))) == 2


def test_an_endpoint_gives_what_a_file_gives(server, tmp_path):  # noqa: F811
    server.load(CATALOGUE)
    local = write(tmp_path, "catalogue.ttl", CATALOGUE)
    assert find_institutions(server.url, reading=server.options()) == find_institutions(local)
    assert read_known(server.url, server.options()) == read_known(local)


def test_the_criterion_joins_units_of_one_institution(tmp_path):
    source, output = write(tmp_path, "catalogue.ttl", CATALOGUE), tmp_path / "edges.ttl"
    assert main(["entities", source, "--criteria", "institution", "-o", str(output)]) == 0
    rows = (
        rdflib.Graph()
        .parse(output)
        .query("""
        PREFIX cr: <https://w3id.org/sudoclink/criteria#>
        PREFIX ce: <https://w3id.org/sudoclink/entity#>
        SELECT ?document { ?edge cr:symbol "+" ; cr:between/ce:document ?document }""")
    )
    assert sorted(row[0].rpartition("/")[2] for row in rows) == ["one", "two"]

    def trust(criteria):
        found = sudoclink.audit(source, all=True, criteria=criteria).assessments
        return next(one.confidence for one in found if one.link.subject.endswith("two"))

    assert trust("C7,institution") > trust("C7")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("list.txt", f"\r\n{LILLE}\r\n".encode("utf-16")),
        ("list.txt.gz", gzip.compress(LILLE.encode())),
        ("list.csv", f"\ufeffaffiliation\n{LILLE}\n"),
        ("list.csv", f"Institutions\n\nName;Affiliation\nMorel;{LILLE}\n;\n"),
        ("list.csv", f'id,Collectivité\n1,"{LILLE}"\nid,Collectivité\n'),
        ("list.tsv", f"id\tinstitution\n1\t{LILLE}"),
    ],
)
def test_lists_as_people_save_them(tmp_path, name, content):
    assert find_institutions(write(tmp_path, name, content)).counts == {LILLE: 1}


def test_column_and_encoding(tmp_path, capsys):
    source = write(tmp_path, "list.csv", f"name;lab\nMorel;{LILLE}\n".encode("cp1252"))
    assert main(["institutions", source, "--column", "Lab", "--encoding", "cp1252"]) == 0
    assert capsys.readouterr().out.startswith("Université de Lille  [1]\n└─ Faculté de droit")


ENTRY = KnownInstitution("https://ror.example/1", ("Alma", "Mater"), ("AM",), "Kiel", "DE")
ROR_1 = {
    "id": ENTRY.identifier,
    "name": "Alma",
    "labels": [{"label": "Mater"}],
    "acronyms": ["AM"],
    "addresses": [{"city": "Kiel"}],
    "country": {"country_code": "DE"},
}
ROR_2 = {
    "id": ENTRY.identifier,
    "names": [
        {"value": "Mater", "types": ["alias"], "lang": None},
        {"value": "AM", "types": ["acronym"]},
        {"value": "Alma", "types": ["label", "ror_display"]},
    ],
    "locations": [{"geonames_details": {"name": "Kiel", "country_code": "DE"}}],
}
WITHDRAWN = ROR_2 | {"id": "https://ror.example/2", "status": "withdrawn"}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("ror.json", json.dumps([ROR_1])),
        ("ror.json", "\ufeff" + json.dumps([ROR_2, WITHDRAWN], indent=2)),
        (
            "ror.csv",
            "id,names.types.acronym,names.types.label,names.types.ror_display,"
            "locations.geonames_details.name,locations.geonames_details.country_code\n"
            f"{ENTRY.identifier},no_lang_code: AM,la: Mater,Alma,Kiel,DE",
        ),
        (
            "own.csv",
            f"ID;Name;Alias;Acronym;City;Country\n{ENTRY.identifier};Alma;Mater;AM;Kiel;Germany",
        ),
        (
            "own.ttl",
            f"""@prefix : <http://schema.org/> .
            @prefix gnd: <https://d-nb.info/standards/elementset/gnd#> .
            <{ENTRY.identifier}> a :Organization ; :name 'Alma' ; :alternateName 'Mater' ;
                :address [ :addressLocality 'Kiel' ; :addressCountry 'DE' ] ;
                gnd:abbreviatedNameForTheCorporateBody 'AM' .""",
        ),
    ],
)
def test_forms_of_a_known_list(tmp_path, name, content):
    assert read_known(write(tmp_path, name, content)) == [ENTRY]


def test_a_zipped_dump(tmp_path):
    with zipfile.ZipFile(tmp_path / "ror.zip", "w") as archive:
        archive.writestr("ror-data.csv", "id,name\n")
        archive.writestr("ror-data.json", json.dumps([ROR_2]))
    assert read_known(tmp_path / "ror.zip") == [ENTRY]


@pytest.mark.parametrize(
    ("flags", "name", "content", "cause"),
    [
        ([], "a.txt", " \n", "empty"),
        ([], "a.txt", "x\nUniversité".encode("cp1252"), "line 2"),
        ([], "a.txt", b"\x89PNG\0\0", "encoding"),
        ([], "a.xlsx", "PK", "workbook"),
        ([], "a.csv", "x,y\n1,2\n", "--column"),
        ([], "a.csv", f"id,affiliation\n1,{LILLE}\n", "line 2: there are more cells"),
        ([], "a.csv", 'id,affiliation\n1,"Lille\n2,Keele\n', "not valid CSV"),
        ([], "a.ttl", CATALOGUE.split(":lille a")[0] + ":one rel:aut :anne .", "no document has"),
        ([LIST, "--known"], "a.csv", "name\nAlma\n", "id and name"),
        ([LIST, "--known"], "a.csv", "id,name\n,Alma\n", "line 2"),
        ([LIST, "--known"], "a.json", json.dumps([ROR_2])[:-9], "ROR data dump"),
        ([LIST, "--known"], "a.nt", "<urn:a> <urn:b> <urn:c> .", "no institution"),
    ],
)
def test_bad_input_names_the_file_and_the_cause(tmp_path, capsys, flags, name, content, cause):
    output = tmp_path / "out.ttl"
    assert main(["institutions", *flags, write(tmp_path, name, content), "-o", str(output)]) == 2
    message = capsys.readouterr().err
    assert name in message
    assert cause in message
    assert not output.exists()


def test_an_input_is_never_overwritten(tmp_path):
    known = write(tmp_path, "known.csv", "id,name\n1,Alma\n")
    assert main(["institutions", LIST, "--known", known, "-o", known]) == 2
    assert Path(known).read_text() == "id,name\n1,Alma\n"
