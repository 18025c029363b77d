"""A journal of decisions, in a file or in a named graph. Entries are only ever added."""

import os
import re
import shutil
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from sudoclink import store
from sudoclink.decisions import rdf
from sudoclink.decisions.model import Entry
from sudoclink.errors import InputError, OutputError
from sudoclink.findings.syntax import NTriples, Turtle, is_iri
from sudoclink.findings.writing import parsed
from sudoclink.resources import QUERIES
from sudoclink.store import Query, SourceLike, SourceOptions
from sudoclink.store.options import DEFAULT_OPTIONS
from sudoclink.store.statements import bare

Location = str | os.PathLike[str]

_SYNTAXES = {".ttl": Turtle(), ".nt": NTriples()}
_TICK = timedelta(milliseconds=1)
_SECONDS_TO_WAIT_FOR_LOCK = 20
# One letter before the colon is a Windows drive.
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:")


class Journal(ABC):
    description: str

    @abstractmethod
    def entries(self) -> list[Entry]:
        """Everything recorded so far, by anyone, oldest first. The same list until it changes."""

    @abstractmethod
    def check_writable(self) -> None:
        """Fail now if an entry could not be recorded."""

    def record(
        self, entries: Sequence[Entry], reviewer: str, check: Callable[[], None] | None = None
    ) -> list[Entry]:
        """Sign the entries of one gesture, and return once all of them are safely stored.

        An entry that already names its reviewer keeps that name. `check` may raise to record
        nothing; no colleague can write to a file between that check and these entries.
        """
        with self._exclusive():
            if check is not None:
                check()
            earlier = self.entries()
            now = datetime.now(UTC)
            now -= timedelta(microseconds=now.microsecond % 1000)
            # The latest decision wins, even when a colleague's clock runs ahead.
            time = max(now, earlier[-1].time + _TICK) if earlier else now
            signed = [replace(one, reviewer=one.reviewer or reviewer, time=time) for one in entries]
            if signed:
                self._append(signed, earlier)
            return signed

    def _exclusive(self) -> AbstractContextManager[None]:
        return nullcontext()

    @abstractmethod
    def _append(self, entries: list[Entry], earlier: list[Entry]) -> None: ...


def open_journal(
    location: Location, source: "SourceLike | None" = None, options: SourceOptions = DEFAULT_OPTIONS
) -> Journal:
    """A file, or a graph of `source`. It need not exist yet."""
    if not isinstance(location, str) or not names_graph(location):
        return FileJournal(Path(location), options.encoding)
    if not is_iri(location):
        raise InputError(f"{location}: this is neither a file nor the IRI of a graph.")
    if source is None:
        raise InputError(f"{location}: decisions in a graph need the store that holds it.")
    return GraphJournal(location, source, options)


def is_file(location: Location) -> bool:
    return os.path.isfile(location)  # noqa: PTH113 (Path.is_file raises on a long URL)


def names_graph(location: str) -> bool:
    return bool(_SCHEME.match(location)) and not is_file(location)


class FileJournal(Journal):
    """Each gesture replaces the file by a longer copy, so that no crash leaves half an entry."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.description = str(path)
        self._path = path
        self._options = SourceOptions(encoding=encoding, own_data="include")
        self._entries: list[Entry] = []
        self._seen: tuple[int, ...] = ()

    def entries(self) -> list[Entry]:
        if (state := self._state()) != self._seen:
            triples = store.read_strictly(self._path, self._options) if state and state[0] else ()
            statements = ((bare(s), bare(p), bare(o)) for s, p, o in triples)
            self._entries, self._seen = rdf.decode(statements, self.description), state
        return self._entries

    def check_writable(self) -> None:
        folder = self._path.resolve().parent
        if self._path.suffix.lower() not in _SYNTAXES:
            raise OutputError(f"{self._path}: decisions are recorded in a .ttl or .nt file.")
        if not folder.is_dir():
            raise OutputError(f"{self._path}: the folder {self._path.parent} does not exist.")
        if not all(os.access(path, os.W_OK) for path in (folder, self._path) if path.exists()):
            raise OutputError(f"{self._path}: cannot be written: permission denied.")

    @contextmanager
    def _exclusive(self) -> Iterator[None]:
        from filelock import FileLock, Timeout  # Slow to import, and an audit never writes here.

        self.check_writable()
        path = self._path.resolve()
        try:
            with FileLock(path.with_name(f".{path.name}.lock"), _SECONDS_TO_WAIT_FOR_LOCK):
                yield
        except Timeout:
            raise OutputError(f"{self._path}: another program keeps it locked.") from None
        except OSError as error:
            raise OutputError(f"{self._path}: cannot be written: {error.strerror}.") from None

    def _append(self, entries: list[Entry], earlier: list[Entry]) -> None:
        path, syntax = self._path.resolve(), _SYNTAXES[self._path.suffix.lower()]
        text = store.read_text(path, self._options.encoding) if path.exists() else ""
        # An editor may have dropped the last line break, or saved under other prefixes.
        text += "\n" if text and not text.endswith("\n") else ""
        text += "" if syntax.header in text else syntax.header
        text += "" if earlier else rdf.opening(syntax)
        text += rdf.encode(entries, syntax, len(earlier) + 1)
        with store.atomic_output(path, extends=True) as stream:
            stream.write(text.encode(errors="replace"))
            stream.flush()
            os.fsync(stream.fileno())
            if path.exists():
                shutil.copymode(path, stream.name)
        _sync_folder(path.parent)
        self._entries, self._seen = [*earlier, *entries], self._state()

    def _state(self) -> tuple[int, ...]:
        try:
            status = self._path.stat()
        except (FileNotFoundError, NotADirectoryError):
            return ()
        return status.st_size, status.st_mtime_ns, status.st_ino


def _sync_folder(folder: Path) -> None:
    """A renamed file survives a power cut only once its folder is on disk too."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


class GraphJournal(Journal):
    def __init__(self, graph: str, source: SourceLike, options: SourceOptions) -> None:
        self.description = f"<{graph}>"
        self._graph = graph
        named: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
        # Files beside a store would be parsed again at each look at the journal.
        stores = [one for one in named if not (isinstance(one, str | Path) and is_file(one))]
        self._source = stores or named
        self._options = replace(options, graphs=(), own_data="include")
        self._entries: list[Entry] = []
        self._size = 0

    def entries(self) -> list[Entry]:
        values = {"graph": [self._graph]}
        with store.open_source(self._source, self._options) as source:
            rows = source.select(Query.from_file(QUERIES / "decisions" / "size.rq"), values)
            size = int(bare(rows[0]["size"])) if rows else 0
            if size != self._size:
                query = Query.from_file(QUERIES / "decisions" / "journal.rq")
                self._entries = rdf.decode(source.statements(query, values), self.description)
                self._size = size
        return self._entries

    def check_writable(self) -> None:
        with store.open_target(self._source, self._options) as target:
            target.check_appendable(self._graph)

    def _append(self, entries: list[Entry], earlier: list[Entry]) -> None:
        syntax = NTriples()
        text = rdf.opening(syntax) + rdf.encode(entries, syntax, len(earlier) + 1)
        with store.open_target(self._source, self._options) as target:
            target.append(self._graph, list(parsed(text.encode(errors="replace"))))
