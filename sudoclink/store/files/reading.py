"""One document at a time, from raw bytes to something that Oxigraph parses."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path

import pyoxigraph as ox

from sudoclink.errors import InputError, LimitError
from sudoclink.progress import SILENT, Progress
from sudoclink.store.files import formats
from sudoclink.store.files.decoding import ENCODING_ADVICE, as_utf8, choose_encoding
from sudoclink.store.files.documents import Document, File, as_regular, documents, list_files
from sudoclink.store.files.formats import JSON, LINES, TURTLE, XML
from sudoclink.store.files.jsonld import Contexts, json_documents
from sudoclink.store.files.piping import CAPACITY, read_by_path
from sudoclink.store.files.rdfxml import checked_xml
from sudoclink.store.files.salvage import SKIP_ADVICE, Skipped, cause, good_lines, good_statements
from sudoclink.store.files.streams import CHUNK, Chunks, as_file, peek
from sudoclink.store.options import DEFAULT_OPTIONS, SourceOptions
from sudoclink.store.query import iri

_TRIPLE_TERM = re.compile(rb"<<\(|\)>>|\.\r?\n")
_QUOTED = re.compile(r"'([^']{4,})'")


@dataclass(frozen=True)
class Text:
    """UTF-8 in one syntax, with blank node labels of its own."""

    name: str
    chunks: Chunks
    syntax: ox.RdfFormat
    base_iri: str
    is_named: bool
    may_skip: bool

    def quads(self) -> Iterator[ox.Quad]:
        with self.parsing() as chunks:
            yield from ox.parse(
                as_file(chunks), self.syntax, base_iri=self.base_iri, rename_blank_nodes=True
            )

    def load_into(self, store: ox.Store) -> None:
        with self.parsing() as chunks:
            store.bulk_load(as_file(chunks), self.syntax, base_iri=self.base_iri)

    def load_into_memory(self, store: ox.Store, meanwhile: Callable[[], None]) -> None:
        """A bulk load is no quicker there, and holds a million triples twice."""
        load = partial(store.load, format=self.syntax, base_iri=self.base_iri)
        with self.parsing() as chunks:
            if not read_by_path(chunks, lambda path: load(path=path), meanwhile):
                load(as_file(chunks))

    @contextmanager
    def parsing(self) -> Iterator[Chunks]:
        recent: deque[tuple[int, bytes]] = deque(maxlen=CAPACITY // CHUNK + 4)
        try:
            yield _remembered(self.chunks, recent) if self.syntax == XML else self.chunks
        except SyntaxError as error:
            line = None if self.syntax == JSON else error.lineno or _line_of(error, recent)
            place = f"{self.name}, line {line}" if line else self.name
            skippable = self.syntax in (LINES, TURTLE) or "IRI" in error.msg
            advice = f" {SKIP_ADVICE}" if self.may_skip and skippable else ""
            raise InputError(f"{place}: {cause(error)}.{advice}") from None
        except MemoryError as error:
            if "buffer" not in str(error):
                raise
            raise LimitError(
                f"{self.name}: a value is longer than the limit of 16 MiB, or is never closed."
            ) from None


def _remembered(chunks: Chunks, recent: deque[tuple[int, bytes]]) -> Chunks:
    line = 1
    for chunk in chunks:
        recent.append((line, chunk))
        line += chunk.count(b"\n")
        yield chunk


def _line_of(error: SyntaxError, recent: deque[tuple[int, bytes]]) -> int | None:
    """The RDF/XML parser gives no line, but quotes the value, which was among the last read."""
    if quoted := _QUOTED.search(error.msg):
        for line, chunk in recent:
            if (position := chunk.find(quoted[1].encode())) >= 0:
                return line + chunk.count(b"\n", 0, position)
    return None


class Reader:
    def __init__(
        self,
        options: SourceOptions,
        progress: Progress,
        take_marc: Callable[[Document, bytes], bool] | None = None,
    ) -> None:
        """`take_marc` is offered each document and its first bytes, and says if it read it."""
        self._options, self._progress, self._take_marc = options, progress, take_marc
        self._contexts = Contexts(options, progress)
        self._syntax = formats.named_format(options.format) if options.format else None
        self._base_iri = options.base_iri and iri(options.base_iri).value
        self.documents_read = 0

    def texts(self, file: File) -> Iterator[Text]:
        """Read each one to its end before asking for the next."""
        for document in documents(file, self._options):
            yield from self.texts_of(document)

    def texts_of(self, document: Document) -> Iterator[Text]:
        skipped = Skipped() if self._options.skip_bad_lines else None
        yield from self._texts(document, skipped)
        if skipped:
            skipped.report(document.name, self._progress)

    def _texts(self, document: Document, skipped: Skipped | None) -> Iterator[Text]:
        name = document.name
        head, raw = peek(document.chunks)
        if self._take_marc and self._take_marc(replace(document, chunks=raw), head):
            self.documents_read += 1
            return
        if kind := formats.unread_kind(head):
            if document.is_named or formats.extension(name) not in ("", "txt"):
                raise InputError(f"{name}: this is {kind}")
            return
        encoding = choose_encoding(head, name, self._options.encoding)
        start = head.decode(encoding, "replace").strip("\ufeff\ufffd").encode(errors="replace")
        syntax = self._syntax_of(document, start)
        if syntax is None:
            return
        self.documents_read += 1
        chunks = as_utf8(raw, encoding, name, check=not (skipped and syntax == LINES))
        base_iri = self._base_iri or document.base_iri
        text = Text(name, chunks, syntax, base_iri, document.is_named, skipped is None)
        if syntax == JSON:
            parts = json_documents(
                replace(document, chunks=chunks), self._contexts, self._options, skipped
            )
            yield from (replace(text, chunks=iter([part])) for part in parts)
        else:
            yield self._checked(text, skipped)

    def _syntax_of(self, document: Document, start: bytes) -> ox.RdfFormat | None:
        name = document.name
        is_expected = document.is_named or formats.promises_rdf(name)
        if not start.strip():
            if is_expected:
                self._progress.warn(f"{name} is empty.")
            return LINES if is_expected else None
        found = formats.detect(start, name, self._options.skip_bad_lines)
        if not isinstance(found, str):
            return self._syntax or found
        if is_expected and self._syntax is None:
            raise InputError(f"{name}: this is {found}")
        if not is_expected and formats.extension(name) in ("xml", "json"):
            self._progress.warn(f"{name} was left out: it is {found}")
        return self._syntax if is_expected else None

    def _checked(self, text: Text, skipped: Skipped | None) -> Text:
        nesting = self._options.max_nesting
        if text.syntax == XML:
            chunks = checked_xml(text.chunks, text.name, nesting, self._progress)
        else:
            chunks = _shallow(text.chunks, text.name, nesting)
        if skipped is None:
            return replace(text, chunks=chunks)
        if text.syntax == LINES:
            return replace(text, chunks=good_lines(chunks, text.name, skipped))
        salvaged = good_statements(chunks, text.syntax, text.base_iri, skipped)
        return replace(text, chunks=salvaged, syntax=LINES)


def _shallow(chunks: Chunks, name: str, max_nesting: int) -> Chunks:
    """Triple terms are the one thing in Turtle that Oxigraph nests on its stack."""
    depth = 0
    for chunk in chunks:
        if depth or (b"(" in chunk and b"<<(" in chunk):
            for mark in _TRIPLE_TERM.findall(chunk):
                depth = {b"<<(": depth + 1, b")>>": max(depth - 1, 0)}.get(mark, 0)
                if depth > max_nesting:
                    raise LimitError(
                        f"{name}: triple terms are nested more than {max_nesting} deep. "
                        "See --max-nesting."
                    )
        yield chunk


def files_of(source: str | PathLike[str]) -> list[File]:
    return [File(Path("-"), "-")] if str(source) == "-" else list_files(source)


def read_rdf(
    path: str | PathLike[str], options: SourceOptions = DEFAULT_OPTIONS, progress: Progress = SILENT
) -> Iterator[ox.Triple]:
    """The triples of a file or a folder, streamed in order. Findings are not left out."""
    reader = Reader(options, progress)
    for listed in files_of(path):
        with as_regular(listed, options) as file:
            for text in reader.texts(file):
                for quad in text.quads():
                    yield quad.triple


def read_strictly(
    path: str | PathLike[str], options: SourceOptions | None = None
) -> Iterator[ox.Triple]:
    """As `read_rdf`, for a file of which no line may be left out. Errors offer no idle option."""
    try:
        yield from read_rdf(path, replace(options or DEFAULT_OPTIONS, skip_bad_lines=False))
    except InputError as error:
        message = str(error).replace(f" {SKIP_ADVICE}", "")
        raise type(error)(message if options else message.replace(ENCODING_ADVICE, "")) from None
