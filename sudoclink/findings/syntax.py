"""The little of Turtle and N-Triples that findings need, written straight as text.

Building a term object for each part of each triple would cost several times more.
"""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from json.encoder import encode_basestring
from urllib.parse import quote

from pyoxigraph import NamedNode

from sudoclink.namespaces import OWL, PROV, RDF, RDFS, SL, XSD

PREFIXES = {"sl": SL, "rdf": RDF, "rdfs": RDFS, "owl": OWL, "prov": PROV, "xsd": XSD}

_NOT_IN_AN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\\x7f-\x9f\[\]]|%(?![0-9A-Fa-f]{2})')

# Every escape of a JSON string means the same in Turtle and in N-Triples.
string = encode_basestring


@lru_cache(maxsize=1 << 14)
def iri(value: str) -> str:
    """An IRI in angle brackets. One that no parser would accept is percent-encoded."""
    if is_iri(value):
        return f"<{value}>"
    mended = _NOT_IN_AN_IRI.sub(lambda match: quote(match[0], safe=""), value)
    if is_iri(mended):
        return f"<{mended}>"
    return f"<urn:sudoclink:node:{quote(value, safe='', errors='replace')}>"


def is_iri(value: str) -> bool:
    try:
        NamedNode(value)
    except ValueError:
        return False
    return True


def decimal_digits(number: float) -> str:
    """Nine places at most: every store keeps them, and they hide floating-point noise."""
    digits = f"{number:.9f}".rstrip("0")
    if digits[-1] == ".":
        return "0.0" if digits == "-0." else digits + "0"
    return digits


class NTriples:
    header = ""

    def name(self, prefixed: str) -> str:
        """A term of a known vocabulary, given as in Turtle."""
        prefix, _, local = ("rdf:type" if prefixed == "a" else prefixed).partition(":")
        return f"<{PREFIXES[prefix]}{local}>"

    def typed(self, lexical: str, datatype: str) -> str:
        return f'"{lexical}"^^<{XSD}{datatype}>'

    def integer(self, number: int) -> str:
        return self.typed(str(number), "integer")

    def decimal(self, number: float) -> str:
        return self.typed(decimal_digits(number), "decimal")

    def real(self, number: float) -> str:
        """A decimal, or a double for the values that a decimal cannot hold."""
        if math.isfinite(number):
            return self.decimal(number)
        return self.typed(str(number).upper().replace("NAN", "NaN"), "double")

    def node(self, subject: str, pairs: Iterable[str]) -> str:
        """What is said of one subject. Each pair is a predicate, a space and an object."""
        between = f" .\n{subject} "
        return f"{subject} {between.join(pairs)} .\n"


class Turtle(NTriples):
    header = "".join(f"@prefix {prefix}: <{base}> .\n" for prefix, base in PREFIXES.items()) + "\n"

    def name(self, prefixed: str) -> str:
        return prefixed

    def typed(self, lexical: str, datatype: str) -> str:
        return f'"{lexical}"^^xsd:{datatype}'

    def integer(self, number: int) -> str:
        return str(number)

    def decimal(self, number: float) -> str:
        return decimal_digits(number)

    def node(self, subject: str, pairs: Iterable[str]) -> str:
        between = " ;\n    "
        return f"{subject} {between.join(pairs)} .\n\n"
