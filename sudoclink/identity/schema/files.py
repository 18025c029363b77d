"""Read an ontology file in any RDF syntax or in OWL/XML. Imports are never fetched."""

import io
from contextlib import redirect_stderr
from os import PathLike
from pathlib import Path
from xml.etree import ElementTree

import pyoxigraph as ox

from sudoclink.errors import InputError
from sudoclink.namespaces import OWL
from sudoclink.store import SourceOptions, read_rdf

_DRAFT = "http://www.w3.org/2006/12/owl2-xml#"
_DRAFT_NAMES = {"KeyFor": "HasKey", "OWLClass": "Class", "Individual": "NamedIndividual"}
_USEFUL = frozenset(
    """Prefix SubClassOf EquivalentClasses DisjointClasses HasKey DifferentIndividuals
    FunctionalDataProperty FunctionalObjectProperty InverseFunctionalObjectProperty
    SubDataPropertyOf SubObjectPropertyOf EquivalentDataProperties EquivalentObjectProperties
    ClassAssertion""".split()
)


def read_ontology(path: str | PathLike[str], options: SourceOptions) -> list[ox.Triple]:
    if not _is_owl_xml(path):
        return list(read_rdf(path, options))
    try:
        root = ElementTree.parse(path).getroot()
        document = ElementTree.tostring(_modernised(root))
    except ElementTree.ParseError as error:
        raise InputError(f"{path}: this is not well-formed XML: {error}.") from None
    except RecursionError:
        raise InputError(f"{path}: its class expressions are nested too deeply.") from None
    return _triples(document, path)


def _is_owl_xml(path: str | PathLike[str]) -> bool:
    try:
        with Path(path).open("rb") as stream:
            _, root = next(ElementTree.iterparse(stream, events=("start",)))
    except (OSError, ValueError, ElementTree.ParseError):
        return False  # The RDF reader says what is wrong with it.
    return root.tag in (f"{{{OWL}}}Ontology", f"{{{_DRAFT}}}Ontology")


def _modernised(root: ElementTree.Element) -> ElementTree.Element:
    """The axioms that we use, with the names of the 2006 draft changed to those of OWL 2."""
    for element in root.iter():
        name = element.tag.rpartition("}")[2]
        element.tag = f"{{{OWL}}}{_DRAFT_NAMES.get(name, name)}"
        if "URI" in element.attrib:
            element.set("ontologyIRI" if element is root else "IRI", element.attrib.pop("URI"))
    root[:] = [axiom for axiom in root if axiom.tag.rpartition("}")[2] in _USEFUL]
    for axiom in root:
        axiom[:] = [part for part in axiom if part.tag != f"{{{OWL}}}Annotation"]
    return root


def _triples(document: bytes, path: str | PathLike[str]) -> list[ox.Triple]:
    with redirect_stderr(io.StringIO()):  # It may announce that its C parser is missing.
        import owlready2

    world, written = owlready2.World(), io.BytesIO()
    try:
        ontology = world.get_ontology(Path(path).resolve().as_uri())
        ontology.load(fileobj=io.BytesIO(document), format="owlxml")
        ontology.save(written, format="ntriples")
        quads = ox.parse(written.getvalue(), ox.RdfFormat.N_TRIPLES, rename_blank_nodes=True)
        return [quad.triple for quad in quads]
    except (owlready2.OwlReadyError, SyntaxError) as error:
        cause = error.__cause__ or error
        raise InputError(f"{path}: this OWL/XML cannot be read: {cause!r}.") from None
    finally:
        world.close()
