"""Checks on RDF/XML that Oxigraph's parser leaves out.

It takes a file that is cut short for a whole one, expands entities without limit, and refuses the
attributes without a namespace that real records have.
"""

import re
from xml.parsers import expat

from sudoclink.errors import InputError, LimitError
from sudoclink.namespaces import RDF
from sudoclink.progress import Progress
from sudoclink.store.files.streams import LONGEST_LINE, Chunks, peek

LONGEST_ENTITY = 1000
MOST_ENTITIES = 10_000

_ENCODING = re.compile(rb"""\A(<\?xml[^>]*?)\sencoding\s*=\s*(["'])[^"']*\2""")
_REFERENCE = re.compile(r"&([^;&\s]+);")
_TAG = re.compile(rb"""<(?:[^>"']++|"[^"]*+"|'[^']*+')*+>""")
_ATTRIBUTE = re.compile(rb"""(?<=\s)([^\s=]+)(\s*=\s*(?:"[^"]*+"|'[^']*+'))""")
_ONCE_UNQUALIFIED = (b"about", b"ID", b"resource", b"parseType", b"type")
"""The RDF/XML specification reads these as RDF's own."""
# Catalogues hold control characters, which XML forbids but which do no harm.
_CONTROLS = bytes(32 if byte < 32 and byte not in b"\t\n\r" else byte for byte in range(256))


def checked_xml(chunks: Chunks, name: str, max_nesting: int, progress: Progress) -> Chunks:
    head, rest = peek(chunks)
    next(rest)
    checker = _Checker(name, max_nesting)
    yield checker.feed(_ENCODING.sub(rb"\1", head.lstrip()))
    yield from map(checker.feed, rest)
    yield checker.feed(b"", final=True)
    if checker.ignored:
        names = ", ".join(sorted(checker.ignored)[:5])
        progress.warn(f"{name}: attributes without a namespace were ignored: {names}.")


class _Checker:
    """Holds bytes back until expat has passed them."""

    def __init__(self, name: str, max_nesting: int) -> None:
        self._name, self._max_nesting = name, max_nesting
        self._held, self._released, self._passed = bytearray(), 0, 0
        self._depth, self._literal_depth = 0, 0
        self._entities: dict[str, int] = {}
        self._faulty_tags: list[int] = []
        self.ignored: set[str] = set()
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.EntityDeclHandler = self._entity

    def feed(self, chunk: bytes, final: bool = False) -> bytes:
        self._held += chunk
        try:
            self._parser.Parse(_harmless(chunk), final)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            cause = "the file is cut short" if final and self._depth else f"not valid XML: {cause}"
            raise InputError(f"{self._name}, line {error.lineno}: {cause}.") from None
        size = len(self._held) if final else self._passed - self._released
        if len(self._held) - size > 2 * LONGEST_LINE:
            raise LimitError(f"{self._place}: one value is longer than the limit of 16 MiB.")
        return self._release(size)

    def _release(self, size: int) -> bytes:
        parts: list[bytes | bytearray] = []
        done = 0
        while self._faulty_tags and (start := self._faulty_tags[0] - self._released) < size:
            self._faulty_tags.pop(0)
            if start >= done and (tag := _TAG.match(self._held, start)):
                parts += [self._held[done:start], _ATTRIBUTE.sub(self._mended, tag[0])]
                done = tag.end()
        parts.append(self._held[done:size])
        del self._held[:size]
        self._released += size
        return b"".join(parts)

    def _mended(self, attribute: re.Match[bytes]) -> bytes:
        name = bytes(attribute[1])
        if b":" in name or name == b"xmlns":
            return attribute[0]
        if name in _ONCE_UNQUALIFIED:
            return b'xmlns:rdf-%b="%b" rdf-%b:%b' % (name, RDF.encode(), name, attribute[0])
        self.ignored.add(name.decode())
        return b""

    def _start(self, _tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._passed = self._parser.CurrentByteIndex
        if self._depth > self._max_nesting:
            raise LimitError(
                f"{self._place}: elements are nested more than {self._max_nesting} deep. "
                "See --max-nesting."
            )
        if not self._literal_depth:
            for name, value in attributes.items():
                if ":" not in name and name != "xmlns":
                    self._faulty_tags.append(self._passed)
                if value == "Literal" and name.endswith("parseType"):
                    self._literal_depth = self._depth

    def _end(self, _tag: str) -> None:
        if self._depth == self._literal_depth:
            self._literal_depth = 0
        self._depth -= 1

    def _entity(self, name: str, _is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None:
            raise InputError(f"{self._place}: the entity {name} is external, and is never fetched.")
        inner = (self._entities.get(used, 0) for used in _REFERENCE.findall(value))
        self._entities[name] = size = len(value) + sum(inner)
        if size > LONGEST_ENTITY or len(self._entities) > MOST_ENTITIES:
            raise LimitError(
                f"{self._place}: the entity {name} is past the limit on entity expansion "
                f"({MOST_ENTITIES:,} entities of {LONGEST_ENTITY:,} characters)."
            )

    @property
    def _place(self) -> str:
        return f"{self._name}, line {self._parser.CurrentLineNumber}"


def _harmless(chunk: bytes) -> bytes:
    """What expat is shown: as long as the chunk, so that positions agree."""
    return chunk.translate(_CONTROLS).replace(b"&#", b"_#")
