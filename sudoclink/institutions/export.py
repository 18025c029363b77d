"""Institutions as W3C Organization Ontology triples, or as a table with a row for each string."""

from collections import defaultdict
from collections.abc import Iterator

import pyoxigraph as ox

from sudoclink.findings.syntax import is_iri
from sudoclink.institutions.model import Institutions, Unit
from sudoclink.namespaces import DCT, RDF, SKOS, SL

ORG = "http://www.w3.org/ns/org#"
PREFIXES = {"org": ORG, "skos": SKOS, "dct": DCT, "sl": SL}
FORMAT_VERSION = 1
COLUMNS = (
    *("string", "mentions", "institution", "unit"),
    *("institution_iri", "unit_iri", "known_institution", "known_unit"),
)

_Fact = tuple[str, ox.NamedNode | ox.Literal]


def triples(found: Institutions) -> Iterator[ox.Triple]:
    strings: defaultdict[str, list[str]] = defaultdict(list)
    whole: list[_Fact] = [
        (RDF + "type", ox.NamedNode(SL + "InstitutionSet")),
        (SL + "formatVersion", ox.Literal(FORMAT_VERSION)),
    ]
    for text, iris in found.placed.items():
        for iri in iris:
            strings[iri].append(text)
        if not iris:
            whole.append((SL + "unplacedString", ox.Literal(text)))
    subject = ox.NamedNode("urn:sudoclink:institutions")
    yield from (ox.Triple(subject, ox.NamedNode(name), value) for name, value in whole)
    for iri, unit in found.units.items():
        subject = ox.NamedNode(iri)
        for name, value in _facts(unit, strings[iri], found):
            yield ox.Triple(subject, ox.NamedNode(name), value)


def _facts(unit: Unit, strings: list[str], found: Institutions) -> Iterator[_Fact]:
    kind = "OrganizationalUnit" if unit.parents else "FormalOrganization"
    yield RDF + "type", ox.NamedNode(ORG + "Organization")
    yield RDF + "type", ox.NamedNode(ORG + kind)
    yield SKOS + "prefLabel", ox.Literal(unit.name)
    yield from ((SKOS + "altLabel", ox.Literal(name)) for name in unit.other_names)
    if unit.parents:
        yield from ((ORG + "subOrganizationOf", ox.NamedNode(iri)) for iri in unit.parents)
        yield from ((ORG + "unitOf", ox.NamedNode(iri)) for iri in unit.institutions)
    if unit.known and is_iri(unit.known.identifier):
        yield SKOS + "closeMatch", ox.NamedNode(unit.known.identifier)
    elif unit.known:
        yield ORG + "identifier", ox.Literal(unit.known.identifier)
    yield SL + "mentionCount", ox.Literal(found.mentions[unit.iri])
    yield from ((SL + "affiliationString", ox.Literal(text)) for text in strings)
    documents = {iri for text in strings for iri in found.documents.get(text, ())}
    for iri in filter(is_iri, sorted(documents)):
        yield DCT + "isReferencedBy", ox.NamedNode(iri)


def rows(found: Institutions) -> Iterator[tuple[str, ...]]:
    """The header, then a row for each string and each institution that it names."""
    yield COLUMNS
    for text, iris in found.placed.items():
        start = (text, str(found.counts[text]))
        if not iris:
            yield start + ("",) * (len(COLUMNS) - len(start))
        for unit in map(found.units.__getitem__, iris):
            for top in map(found.units.__getitem__, unit.institutions):
                name, iri, known = _cells(unit) if unit.parents else ("", "", "")
                top_name, top_iri, top_known = _cells(top)
                yield *start, top_name, name, top_iri, iri, top_known, known


def _cells(unit: Unit) -> tuple[str, str, str]:
    return unit.name, unit.iri, unit.known.identifier if unit.known else ""
