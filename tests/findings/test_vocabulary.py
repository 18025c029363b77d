"""The ontology against the code and the queries, and the shapes against real output."""

import re
from functools import cache
from pathlib import Path

import pyshacl
import pytest
from rdflib import RDF, RDFS, Graph, Literal, Namespace, URIRef

from sudoclink.cli.main import main
from sudoclink.criteria.comparators import COMPARATORS
from sudoclink.criteria.inspection import ENTITY_TERMS
from sudoclink.criteria.model import CE, CR
from sudoclink.criteria.queries import LEVEL_NAMES
from sudoclink.namespaces import SL
from sudoclink.rdflib_plugin import FUNCTIONS
from sudoclink.resources import ONTOLOGY
from tests.findings.sample import findings

# pySHACL calls parts of rdflib that are deprecated.
pytestmark = pytest.mark.filterwarnings("ignore:Dataset:DeprecationWarning")

ROOT = Path(__file__).parents[2]
NAMESPACES = {"sl": SL, "ce": CE, "cr": CR}
sl = Namespace(SL)


@cache
def ontology():
    graph = Graph()
    for path in ONTOLOGY.rglob("*.ttl"):
        graph.parse(path)
    return graph


def ours(terms):
    return {
        str(term)
        for term in terms
        if isinstance(term, URIRef) and str(term).startswith(tuple(NAMESPACES.values()))
    }


def terms_of(graph):
    return ours(term for triple in graph for term in triple)


def undeclared(terms):
    return set(terms) - ours(ontology().subjects(RDF.type))


def violations(graph):
    conforms, _, text = pyshacl.validate(graph, shacl_graph=str(ONTOLOGY / "shapes.ttl"))
    return "" if conforms else text


def test_every_term_of_the_ontology_is_declared_and_labelled_in_both_languages():
    assert not undeclared(terms_of(ontology()))
    for term in terms_of(ontology()):
        labels = ontology().objects(URIRef(term), RDFS.label)
        assert sorted(label.language for label in labels) == ["en", "fr"], term


def test_every_term_in_the_code_the_queries_and_the_docs_is_declared():
    used = {
        *(CE + name for name in ENTITY_TERMS),
        *(CR + name for name in (*LEVEL_NAMES, *COMPARATORS)),
        *(SL + name for name in FUNCTIONS),
    }
    for pattern in ("sudoclink/**/*.py", "queries/**/*.r[qu]", "docs/*.md"):
        for path in ROOT.glob(pattern):
            text = path.read_text("utf-8")
            spelled = re.findall(r"\b(sl|ce|cr):([A-Za-z]\w+)\b(?!\{)", text)
            joined = re.findall(r'\b(SL|CE|CR) \+ "(\w+)"(?! \+)', text)
            used.update(NAMESPACES[prefix.lower()] + name for prefix, name in spelled + joined)
    assert len(used) > 100
    assert not undeclared(used)


def test_every_kind_of_finding_conforms():
    graph = findings().to_graph()
    assert not violations(graph)
    assert not undeclared(terms_of(graph))


@pytest.mark.parametrize(
    "words",
    [
        ("audit", "examples/catalogue.ttl"),
        ("audit", "examples/criteria/catalogue.ttl", "--all"),
        ("audit", "examples/catalogue.ttl", "--method", "partition"),
        ("sameas", "tests/findings/twins.ttl", "--all"),
        ("duplicates", "tests/findings/twins.ttl"),
    ],
    ids=" ".join,
)
def test_real_output_conforms(tmp_path, monkeypatch, words):
    monkeypatch.chdir(ROOT)
    assert main([*words, "--output", str(tmp_path / "out.nt")]) == 0
    graph = Graph().parse(tmp_path / "out.nt")
    assert (None, RDF.type, RDF.Statement) in graph
    assert not violations(graph)
    assert not undeclared(terms_of(graph))


def test_the_shapes_notice_each_fault():
    graph = findings().to_graph()
    doubtful, valid = (
        graph.value(None, sl.verdict, verdict) for verdict in (sl.Doubtful, sl.Valid)
    )
    graph.set((doubtful, sl.confidence, Literal(0.4)))
    graph.remove((valid, sl.confidence, None))
    graph.add((valid, sl.repair, graph.value(None, sl.kind, sl.Merge)))
    graph.remove((None, RDF.type, sl.NewAuthority))
    graph.remove((None, sl.finished, None))
    text = violations(graph)
    for complaint in (
        "xsd:decimal",
        "Only an undecided link may lack a confidence",
        "unless it is a merge",
        "typed sl:NewAuthority",
        "sl:finished",
    ):
        assert complaint in text
