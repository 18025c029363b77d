"""Triples as plain strings, which cost far less in Python than term objects."""

import re
from unicodedata import normalize

import pyoxigraph as ox

from sudoclink.store.query import Term

Statement = tuple[str, str, str]

_ESCAPE = re.compile(r"\\(?:u(....)|U(.{8})|(.))")
_ESCAPED = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f"}


def bare(term: Term) -> str:
    """An IRI as it is, a literal's lexical form in NFC, a blank node as `_:label`."""
    if isinstance(term, ox.NamedNode):
        return term.value
    return normalize("NFC", term.value) if isinstance(term, ox.Literal) else str(term)


def split_ntriples(data: bytes) -> list[Statement]:
    """The statements in N-Triples that Oxigraph wrote, as `bare` would give them."""
    rows = (line.split(" ", 2) for line in data.decode().split("\n")[:-1])
    return [(s[1:-1] if s[0] == "<" else s, p[1:-1], bare_text(o[:-2])) for s, p, o in rows]


def bare_text(written: str) -> str:
    """`bare`, for a term in N-Triples syntax."""
    if written[0] == '"':
        text = written[1 : written.rindex('"')]
        if "\\" in text:
            text = _ESCAPE.sub(_unescape, text)
        return text if text.isascii() else normalize("NFC", text)
    return written[1:-1] if written[0] == "<" and written[1] != "<" else written


def _unescape(match: re.Match[str]) -> str:
    if match[3]:
        return _ESCAPED.get(match[3], match[3])
    return chr(int(match[1] or match[2], 16))
