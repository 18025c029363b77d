"""Triples as plain strings, which cost far less in Python than term objects."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, filterfalse
from unicodedata import combining, normalize

import pyoxigraph as ox

from sudoclink.store.markup import MARKUP_TYPES, without_markup
from sudoclink.store.query import Term

Statement = tuple[str, str, str]
StatementColumns = tuple[Sequence[str], Sequence[str], Sequence[str]]
"""The subjects, the predicates and the objects of some statements."""

_ESCAPE = re.compile(r"\\(?:u(....)|U(.{8})|(.))")
_ESCAPED = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f"}
_SHORT = 500
_LONG_RUN = re.compile(r"([^\w\x00-\x7f]{30})([^\w\x00-\x7f]+)")
_MARKUP_ENDINGS = tuple(f'"^^<{datatype}>' for datatype in MARKUP_TYPES)
_NOT_A_NODE = re.compile(r"\t(?!<[^<]|_:)")
_NOT_AN_IRI = re.compile(r"\t(?!<[^<])")
_NOTHING = re.compile(r"\t(?!\S)")


def bare(term: Term) -> str:
    """An IRI as it is, a literal's text in NFC and without markup, a blank node as `_:label`."""
    if isinstance(term, ox.NamedNode):
        return term.value
    if isinstance(term, ox.Triple):
        return f"<<( {term} )>>"
    if not isinstance(term, ox.Literal):
        return str(term)
    text = term.value
    return composed(without_markup(text) if term.datatype.value in MARKUP_TYPES else text)


def composed(text: str) -> str:
    """NFC. Ordering the accents of one letter takes quadratic time, so a pile of them is cut."""
    return normalize("NFC", _LONG_RUN.sub(_without_pile, text) if len(text) > _SHORT else text)


def _without_pile(run: re.Match[str]) -> str:
    return run[1] + "".join(filterfalse(combining, run[2]))


def as_columns(statements: Iterable[Statement]) -> StatementColumns:
    subjects, predicates, objects = list(zip(*statements, strict=True)) or [(), (), ()]
    return subjects, predicates, objects


def fill_from_tsv(
    template: Sequence[Sequence[Term | str]], table: bytes
) -> Iterator[StatementColumns]:
    """What each pattern of a flat template makes of rows that Oxigraph wrote as TSV.

    It works a column at a time, so that little runs in Python for each row.
    """
    header, _, body = table.decode().partition("\n")
    names = [name[1:] for name in header.split("\t")]
    variables = {slot for pattern in template for slot in pattern if isinstance(slot, str)}
    nodes = {slot for pattern in template for slot in pattern[:2] if isinstance(slot, str)}
    if variables <= set(names) and (plain := _plain_cells(body, len(names), names[-1] in nodes)):
        columns = {name: plain[at :: len(names)] for at, name in enumerate(names)}
        size = len(plain) // len(names)
        for pattern in template:
            s, p, o = (columns[x] if isinstance(x, str) else [bare(x)] * size for x in pattern)
            yield s, p, o
        return
    cells = body.replace("\n", "\t").split("\t")[:-1]
    columns = {name: cells[at :: len(names)] for at, name in enumerate(names)}
    for pattern in template if cells else ():
        yield _filled(pattern, columns, len(cells) // len(names))


def _plain_cells(body: str, width: int, ends_in_node: bool) -> list[str] | None:
    """The bare cells of the usual table: IRIs, and perhaps a last column of plain literals."""
    is_text = body.endswith('"\n')
    if body[:1] != "<" or "\\" in body or (is_text and (ends_in_node or width != 2)):
        return None
    opening, closing = '""' if is_text else "<>"
    if not body.endswith(f"{closing}\n") or "<<" in body:
        return None
    inner = body[1:-2].replace(f"{closing}\n<", between := f">\t{opening}")
    cells = inner.split(between)
    if "\n" in inner or inner.count("\t") != len(cells) - 1:
        return None
    if is_text and not inner.isascii():
        cells[1::2] = composed("\t".join(cells[1::2])).split("\t")
    return cells


def _filled(
    pattern: Sequence[Term | str], columns: dict[str, list[str]], size: int
) -> StatementColumns:
    places, checks = [], []
    for slot, unfit in zip(pattern, (_NOT_A_NODE, _NOT_AN_IRI, _NOTHING), strict=True):
        if not isinstance(slot, str):
            places.append([bare(slot)] * size)
            continue
        column = columns.get(slot) or [""] * size
        joined = "\t" + "\t".join(column)
        if unfit.search(joined):
            checks.append([not unfit.match("\t" + cell) for cell in column])
        places.append(_bare_cells(joined, column))
    if checks:
        fits = list(map(all, zip(*checks, strict=True)))
        places = [list(compress(place, fits)) for place in places]
    return places[0], places[1], places[2]


def _bare_cells(joined: str, cells: list[str]) -> list[str]:
    """A column of IRIs, or of plain literals, is decoded at one stroke."""
    for opening, closing in ("<>", '""'):
        is_plain = joined[1:2] == opening and joined[-1] == closing
        if is_plain and "\\" not in joined and "\t<<" not in joined:
            inner = joined[2:-1] if opening == "<" or joined.isascii() else composed(joined[2:-1])
            if len(texts := inner.split(f"{closing}\t{opening}")) == len(cells):
                return texts
    decoded = {cell: _bare_cell(cell) for cell in set(cells)}
    return list(map(decoded.__getitem__, cells))


def _bare_cell(written: str) -> str:
    if written[:1] == '"':
        text = written[1 : written.rindex('"')]
        if "\\" in text:
            text = _ESCAPE.sub(_unescape, text)
        if written.endswith(_MARKUP_ENDINGS):
            text = without_markup(text)
        return text if text.isascii() else composed(text)
    return written[1:-1] if written[:1] == "<" and written[1] != "<" else written


def _unescape(match: re.Match[str]) -> str:
    if match[3]:
        return _ESCAPED.get(match[3], match[3])
    return chr(int(match[1] or match[2], 16))
