"""Files into one temporary store: in memory, or on disk when they are large."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from os import PathLike

import pyoxigraph as ox

from sudoclink.errors import InputError, StoreError
from sudoclink.namespaces import SL
from sudoclink.progress import Progress
from sudoclink.store.embedded import EmbeddedSource
from sudoclink.store.files import formats
from sudoclink.store.files.documents import (
    STANDARD_INPUT,
    Document,
    File,
    as_regular,
    reporting,
    scratch_folder,
)
from sudoclink.store.files.reading import Reader, Text, files_of
from sudoclink.store.files.streams import peek
from sudoclink.store.folders import Handle
from sudoclink.store.marc.intake import MarcIntake
from sudoclink.store.options import SourceOptions
from sudoclink.store.own import OWN_PREFIX, is_own_term, is_own_triple
from sudoclink.store.record_tables.intake import TableIntake
from sudoclink.store.tables import refuse_workbook

_BYTES_PER_LINE, _BYTES_PER_TRIPLE, _BYTES_PER_PACKED_TRIPLE = 110, 60, 8
_SAMPLED_BYTES = 1 << 16
_LITERAL = re.compile(rb'"[^"\n]*"')
_END_OF_TRIPLE = re.compile(rb"[;,.]\s")
_SMALL_TEXT = 64 * 1024
_MOST_WAITING = 200_000


def load_files(
    sources: Sequence[str | PathLike[str]],
    graphs: Sequence[bytes],
    description: tuple[str, ...],
    options: SourceOptions,
    progress: Progress,
    marc: MarcIntake | None = None,
    frames: Sequence[object] = (),
    meanwhile: Callable[[], None] = lambda: None,
) -> EmbeddedSource:
    """`graphs` are N-Quads that are already in memory, from rdflib. MARC files go to `marc`."""
    with regular_files(sources, options) as found, ExitStack() as scratch:
        everything = [file for files in found.values() for file in files]
        in_memory = sum(map(_estimated_triples, everything)) <= options.memory_triples
        folder = None if in_memory else scratch.enter_context(scratch_folder(options))
        try:
            handle = Handle(ox.Store(folder), in_memory=in_memory)
            loader = Loader(handle.store, options, progress, marc, meanwhile if in_memory else None)
            loader.load(found, frames)
            for graph in graphs:
                handle.store.load(graph, formats.LINES, lenient=True)
        except OSError as error:
            raise StoreError(
                f"The temporary store in {folder} failed: {error}. See --scratch."
            ) from None
        return EmbeddedSource(handle, description, options.allow_network, scratch.pop_all().close)


@contextmanager
def regular_files(
    sources: Iterable[str | PathLike[str]], options: SourceOptions
) -> Iterator[dict[str, list[File]]]:
    """The files of each source. All are looked for before any is read."""
    listed = {str(source): files_of(source) for source in sources}
    with ExitStack() as copies:
        yield {
            source: [copies.enter_context(as_regular(file, options)) for file in files]
            for source, files in listed.items()
        }


def _estimated_triples(file: File) -> float:
    with reporting(file.name), file.path.open("rb") as stream:
        head, size = stream.read(_SAMPLED_BYTES), file.path.stat().st_size
    if head.startswith((b"\x1f\x8b", b"BZ", b"\xfd7", b"PK")):
        return size / _BYTES_PER_PACKED_TRIPLE
    if formats.extension(file.name) in ("nt", "nq") or head.startswith(b"<h"):
        return size / _BYTES_PER_LINE
    # Terse Turtle takes far fewer bytes a triple than other syntaxes.
    ends = len(_END_OF_TRIPLE.findall(_LITERAL.sub(b'""', head)))
    return size * max(1 / _BYTES_PER_TRIPLE, ends / max(len(head), 1))


class Loader:
    def __init__(
        self,
        store: ox.Store,
        options: SourceOptions,
        progress: Progress,
        marc: MarcIntake | None = None,
        meanwhile: Callable[[], None] | None = None,
    ) -> None:
        """`meanwhile` is only for a store in memory, and is called while a large text loads."""
        self._meanwhile = meanwhile
        self._store, self._options, self._progress = store, options, progress
        tables = self._tables = TableIntake(store, options, progress)

        # A method would make a cycle of references, which would keep a store on disk open.
        def take(document: Document, head: bytes) -> bool:
            return bool(marc and marc.take(document, head)) or tables.take(document, head)

        self._reader = Reader(options, progress, take)
        self._waiting: list[ox.Quad] = []

    def load(self, sources: dict[str, list[File]], frames: Sequence[object] = ()) -> None:
        if total := sum(map(len, sources.values())):
            self._progress.stage("Loading the files", total if total > 1 else None)
        for source, files in sources.items():
            refuse_workbook(source)
            before = self._reader.documents_read
            for file in files:
                for text in self._reader.texts(file):
                    self._load(text)
                self._progress.advance()
            if self._reader.documents_read == before:
                name = STANDARD_INPUT if source == "-" else source
                raise InputError(f"{name}: there is no RDF file in it.")
        self._store.bulk_extend(self._waiting)
        for frame in frames:
            self._tables.take_frame(frame)
        self._tables.finish()

    def _load(self, whole: Text) -> None:
        with whole.parsing():
            head, chunks = peek(whole.chunks, _SMALL_TEXT)
        text = replace(whole, chunks=chunks)
        if self._options.own_data == "exclude" and _begins_as_ours(head, text):
            self._store.bulk_extend(self._others(text))
        elif len(head) >= _SMALL_TEXT and self._meanwhile:
            text.load_into_memory(self._store, self._meanwhile)
        elif len(head) >= _SMALL_TEXT:
            text.load_into(self._store)
        else:
            # On disk each bulk load writes files, so a folder of single records shares a few.
            self._waiting += text.quads()
            if len(self._waiting) >= _MOST_WAITING:
                self._store.bulk_extend(self._waiting)
                self._waiting = []

    def _others(self, text: Text) -> Iterator[ox.Quad]:
        """What is not ours in a file of findings, to which a catalogue may have been added."""
        found = False
        for quad in text.quads():
            if not (is_own_triple(quad) or quad.predicate.value.startswith(SL)):
                found = True
                yield quad
        if text.is_named and not found:
            self._progress.warn(f"{text.name} was written by sudoclink, and is not catalogue data.")


def _begins_as_ours(head: bytes, text: Text) -> bool:
    if OWN_PREFIX.encode() in head:
        with suppress(SyntaxError):
            for quad in ox.parse(head, text.syntax, base_iri=text.base_iri):
                return is_own_term(getattr(quad.subject, "value", ""))
    return False
