"""Keeping what can be read of a faulty dump, and counting what cannot."""

import re
from collections.abc import Iterator
from itertools import islice

import pyoxigraph as ox

from sudoclink.progress import Progress
from sudoclink.store.files.formats import LINES, TURTLE
from sudoclink.store.files.streams import Chunks, as_file, whole_lines

SKIP_ADVICE = "Pass --skip-bad-lines to leave out what cannot be read."

_SHOWN = 10
_QUADS_AT_ONCE = 2000
_PLACE = re.compile(r"^Parser error (?:at|between) line [^:]*: ")


def cause(error: SyntaxError) -> str:
    text = _PLACE.sub("", error.msg or "")[:300].rstrip(".")
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


class Skipped:
    """The faults of one document."""

    def __init__(self) -> None:
        self._count, self._first = 0, list[str]()

    def add(self, fault: str) -> None:
        self._count += 1
        if self._count <= _SHOWN:
            self._first.append(fault)

    def report(self, name: str, progress: Progress) -> None:
        if not self._count:
            return
        more = [f"and {self._count - _SHOWN:,} more"] if self._count > _SHOWN else []
        things = "line or statement was" if self._count == 1 else "lines or statements were"
        heading = f"{name}: {self._count:,} bad {things} skipped:"
        progress.warn("\n  ".join([heading, *self._first, *more]))


def good_lines(chunks: Chunks, name: str, skipped: Skipped) -> Chunks:
    """Each line is judged alone: in one parse, an unclosed quote would swallow the next lines."""
    first = 1
    for chunk in whole_lines(chunks, name):
        lines = chunk.splitlines(keepends=True)
        faults = dict(_faults(lines, first))
        for number, fault in faults.items():
            skipped.add(f"line {number}: {fault}")
        yield b"".join(line for n, line in enumerate(lines, first) if n not in faults)
        first += len(lines)


def _faults(lines: list[bytes], first: int) -> Iterator[tuple[int, str]]:
    try:
        statements = sum(1 for _ in ox.parse(b"".join(lines), LINES))
        if len(lines) == 1 or statements == len(lines):
            return
    except SyntaxError as error:
        if len(lines) == 1:
            yield first, cause(error)
            return
    step = max(1, len(lines) // 16)
    for start in range(0, len(lines), step):
        yield from _faults(lines[start : start + step], first + start)


def good_statements(
    chunks: Chunks, syntax: ox.RdfFormat, base_iri: str, skipped: Skipped
) -> Chunks:
    """N-Quads of what a lenient parser finds, less the triples with an invalid IRI or tag."""
    parser = ox.parse(as_file(chunks), syntax, base_iri=base_iri, lenient=True)
    quads = _resumed(parser, skipped) if syntax == TURTLE else parser
    while batch := list(islice(quads, _QUADS_AT_ONCE)):
        lines = [f"{quad} .".replace("\n", " ").encode() + b"\n" for quad in batch]
        faults = dict(_faults(lines, 0))
        for position, fault in faults.items():
            skipped.add(f"about {str(batch[position].subject)[:200]!r}: {fault}")
        yield b"".join(line for position, line in enumerate(lines) if position not in faults)


def _resumed(parser: Iterator[ox.Quad], skipped: Skipped) -> Iterator[ox.Quad]:
    """Turtle's parser takes up again after the next full stop."""
    while True:
        try:
            yield from parser
            return
        except SyntaxError as error:
            if (error.end_lineno or 0) > (error.lineno or 0) + 1:
                raise  # A quote or a bracket is never closed, and the rest of the file is lost.
            at_stop = cause(error).startswith(". is not")
            extent = "and the statement after it" if at_stop else "to the end of its statement"
            skipped.add(f"line {error.lineno}, {extent}: {cause(error)}")
