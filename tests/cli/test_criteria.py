"""The example of a user's criteria, through `audit` and `entities`."""

from collections import Counter
from pathlib import Path

import pytest
from rdflib import RDF, Graph, Namespace

from sudoclink.criteria.model import CE, CR
from sudoclink.findings import read_findings
from sudoclink.resources import QUERIES

EXAMPLE = Path(__file__).parents[2] / "examples" / "criteria"
CATALOGUE = EXAMPLE / "catalogue.ttl"
LOCAL = ("--criteria", "C7,publisher", "--criteria-folder", EXAMPLE / "local")
ce, cr = Namespace(CE), Namespace(CR)


def audited(run, *options):
    assert run("audit", CATALOGUE, "--all", "--output", "out.ttl", *options).status == 0
    return {found.link.subject[-1]: found for found in read_findings("out.ttl").assessments}


def test_a_new_criterion_and_a_changed_threshold_each_find_a_wrong_link(run):
    assert not any(a.verdict == "Invalid" for a in audited(run, "--method", "partition").values())
    found = audited(run, "--method", "partition", *LOCAL)
    assert {number for number, a in found.items() if a.verdict == "Invalid"} == {"6", "9"}
    assert found["6"].repairs[0].link.object.endswith("vasseur-2")
    assert ("publisher", "-") in {(e.criterion, e.value) for e in found["6"].evidence}
    assert "45 years" in found["9"].comment.en


def test_they_weigh_in_the_default_method_too(run):
    before, after = audited(run), audited(run, *LOCAL)
    assert "publisher" in {evidence.criterion for evidence in after["6"].evidence}
    assert "45 years" in after["9"].comment.en
    assert after["9"].confidence < before["9"].confidence


def exported(run, *options, source=CATALOGUE):
    result = run("entities", source, "--output", "entities.ttl", *options)
    assert result.status == 0, result.err
    return Graph().parse("entities.ttl")


def edges(graph):
    return Counter(
        (str(graph.value(edge, cr.criterion)), str(graph.value(edge, cr.symbol)))
        for edge in graph.subjects(RDF.type, cr.Edge)
    )


def test_entities_and_their_edges(run):
    graph = exported(run, *LOCAL)
    entities = set(graph.subjects(RDF.type, ce.ContextualEntity))
    assert len(entities) == 9 and set(graph.objects(None, cr.between)) == entities
    assert edges(graph) == {
        ("publisher", "++"): 6,
        ("publisher", "-"): 9,
        ("date", "--"): 2,
        ("title", "+++"): 1,
    }


def test_one_name_without_edges_is_enough_to_try_a_query(run):
    graph = exported(run, "--name", "Tove Lindgren", "--no-edges")
    assert not edges(graph)
    years = graph.query((QUERIES / "criteria" / "date.rq").read_text())
    assert sorted(str(value) for _, _, value in years) == ["1958/1958", "2008/2008", "2012/2012"]


def test_the_export_does_not_depend_on_the_order_of_the_triples(run):
    lines = Graph().parse(CATALOGUE).serialize(format="nt").splitlines()
    Path("reversed.nt").write_text("\n".join(sorted(lines, reverse=True)) + "\n", "utf-8")
    assert set(exported(run, source="reversed.nt")) == set(exported(run))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "--output"),
        (("-o", "e.csv"), "does not name an RDF format"),
        (("-o", "e.ttl", "--criteria", "C7,publisher"), "no criterion or set named 'publisher'"),
        (("-o", "e.ttl", "--name", "..."), "--name takes a name"),
        (("-o", "e.ttl", "--name", "Nobody, Nemo"), "Nobody"),
    ],
)
def test_refusals(refusal, options, message):
    assert message in refusal("entities", CATALOGUE, *options)
    assert not list(Path().iterdir())


def test_a_block_with_too_many_pairs_is_refused(refusal, monkeypatch):
    monkeypatch.setattr("sudoclink.criteria.export.LARGEST_BLOCK", 5)
    assert "--no-edges" in refusal("entities", CATALOGUE, "-o", "e.ttl")
