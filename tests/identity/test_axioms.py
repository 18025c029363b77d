"""What the data and ontology files declare."""

import pytest

from sudoclink.errors import InputError
from tests.identity.building import PREFIXES, A, Warnings, audit, by_ends, having, people, same

TWO = """a:1 a :Person ; :name "Ada Marsh" ; :born 1950 ; :town "Leeds" .
         b:1 a :Writer ; :name "Ada Marsh" ; :born 1972 ; :town "Leeds" .
         a:1 owl:sameAs b:1 .
"""
RESTRICTION = ":Person rdfs:subClassOf [ owl:onProperty :born ; {} ] ."


@pytest.mark.parametrize(
    ("axioms", "criterion"),
    [
        (":born a owl:FunctionalProperty .", "born"),
        (":born rdfs:subPropertyOf :began . :began a owl:FunctionalProperty .", "born"),
        (":born owl:equivalentProperty :began . :began a owl:FunctionalProperty .", "born"),
        (RESTRICTION.format("owl:maxCardinality 1"), "born"),
        (RESTRICTION.format('owl:cardinality "1"^^xsd:nonNegativeInteger'), "born"),
        (":born a sl:LocallyCompleteProperty .", "born"),
        ("b:1 owl:differentFrom a:1 .", "different-from"),
        ("[] a owl:AllDifferent ; owl:distinctMembers (c:1 a:1 b:1) .", "different-from"),
        (":Writer rdfs:subClassOf :Role . :Role owl:disjointWith :Person .", "disjoint-classes"),
        ("[] a owl:AllDisjointClasses ; owl:members (:Person :Car :Writer) .", "disjoint-classes"),
        (':all a sl:DuplicateFreeDataset ; void:uriSpace "http://" .', "unique-names"),
    ],
)
@pytest.mark.parametrize("in_file", [False, True])
def test_a_declaration_refutes_a_link(tmp_path, axioms, criterion, in_file):
    path = tmp_path / "ontology.ttl"
    path.write_text(PREFIXES + axioms)
    (found,) = (audit(TWO, ontologies=[path]) if in_file else audit(TWO + axioms)).assessments
    assert found.verdict == "Invalid"
    assert (found.evidence[0].criterion, found.evidence[0].value) == (criterion, "never")


@pytest.mark.parametrize(
    "axioms",
    [
        "",
        RESTRICTION.format("owl:maxCardinality 2"),
        RESTRICTION.format("owl:maxCardinality 10"),
        RESTRICTION.format("owl:maxQualifiedCardinality 1 ; owl:onClass :Guess"),
        RESTRICTION.format("owl:maxCardinality 1").replace(":Person", ":Car"),
        ":born a owl:InverseFunctionalProperty .",
        ":Person owl:disjointWith :Car .",
    ],
)
def test_other_declarations_refute_nothing(axioms):
    (found,) = audit(TWO + axioms).assessments
    assert "never" not in [evidence.value for evidence in found.evidence]


@pytest.mark.parametrize(
    "axioms", [":Person owl:hasKey (:name :town) .", ":name a owl:InverseFunctionalProperty ."]
)
def test_a_shared_key_supports_a_link(axioms):
    (plain,), (keyed,) = audit(TWO).assessments, audit(TWO + axioms).assessments
    assert keyed.evidence[0].criterion == "key"
    assert keyed.confidence > plain.confidence + 0.1
    assert audit(TWO + axioms, method="numerical").assessments[0].confidence == 1


def test_a_declaration_that_the_data_often_breaks_is_only_evidence():
    text = (
        people(40) + same(*(f"a:{n} b:{n}" for n in range(40))) + ":age a owl:FunctionalProperty ."
    )
    ages = [f"a:{n} :age {n + 20} . b:{n} :age {n + 20 + (n < 8)} ." for n in range(40)]
    assert having("Invalid", audit(text + "".join(ages[7:]))) == {"a:7 b:7"}
    warnings = Warnings()
    assert not audit(text + "".join(ages), progress=warnings).invalid
    assert "8 links that otherwise agree differ in age" in warnings.text


def test_an_alignment_says_which_properties_correspond(tmp_path):
    text = ":born a owl:FunctionalProperty . a:1 :born 1950 . b:1 other:year 1972 ." + same(
        "a:1 b:1"
    )
    path = tmp_path / "alignment.ttl"
    path.write_text(PREFIXES + ":born skos:exactMatch other:year .")
    assert by_ends(audit(text))["a:1 b:1"].verdict == "Undecided"
    assert having("Invalid", audit(text, alignments=[path])) == {"a:1 b:1"}
    path.write_text(PREFIXES)
    with pytest.raises(InputError, match="no equivalence"):
        audit(text, alignments=[path])


OWL_XML = """<?xml version="1.0"?>
<!DOCTYPE Ontology [ <!ENTITY t "http://terms.example/"> ]>
<Ontology xmlns="{namespace}" {name}="http://terms.example/ontology">
  <Import>http://127.0.0.1:1/never-fetched.owl</Import>
  {axiom}
</Ontology>"""
DRAFT = {"namespace": "http://www.w3.org/2006/12/owl2-xml#", "name": "URI"}
STANDARD = {"namespace": "http://www.w3.org/2002/07/owl#", "name": "ontologyIRI"}
FUNCTIONAL = '<FunctionalDataProperty><DataProperty IRI="&t;born"/></FunctionalDataProperty>'


@pytest.mark.parametrize(
    ("dialect", "axiom"),
    [
        (DRAFT, FUNCTIONAL.replace("IRI", "URI")),
        (STANDARD, FUNCTIONAL),
        (
            STANDARD,
            '<Prefix name="t" IRI="&t;"/>' + FUNCTIONAL.replace('IRI="&t;', 'abbreviatedIRI="t:'),
        ),
        (
            STANDARD,
            '<SubClassOf><Class IRI="&t;Person"/><DataMaxCardinality cardinality="1">'
            '<DataProperty IRI="&t;born"/></DataMaxCardinality></SubClassOf>',
        ),
        (
            STANDARD,
            '<DisjointClasses><Class IRI="&t;Person"/><Class IRI="&t;Writer"/></DisjointClasses>',
        ),
        (
            STANDARD,
            '<HasKey><Class IRI="&t;Person"/><DataProperty IRI="&t;born"/></HasKey>',
        ),
    ],
)
def test_owl_xml(tmp_path, dialect, axiom):
    path = tmp_path / "ontology.owl"
    path.write_text(OWL_XML.format(**dialect, axiom=axiom))
    assert audit(TWO, ontologies=[path], method="logical").invalid


@pytest.mark.parametrize("axiom", ["<SubClassOf>", "<SubClassOf><Class/></SubClassOf>"])
def test_broken_owl_xml_names_the_file(tmp_path, axiom):
    path = tmp_path / "broken.owl"
    path.write_text(OWL_XML.format(**STANDARD, axiom=axiom))
    with pytest.raises(InputError, match=r"broken\.owl"):
        audit(TWO, ontologies=[path])


def test_a_prefix_that_matches_nothing_is_reported():
    warnings = Warnings()
    audit(TWO, unique_names=[A, "http://typo.example/"], progress=warnings)
    assert warnings.text == "No linked resource has an IRI that begins with http://typo.example/\n"
