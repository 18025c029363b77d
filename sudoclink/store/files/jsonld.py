"""JSON-LD, whole or one record a line, with its remote contexts replaced by local copies."""

import json
import re
from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any
from urllib.parse import unquote, urljoin, urlsplit

from sudoclink.errors import InputError, LimitError
from sudoclink.progress import Progress
from sudoclink.store.files.documents import Document
from sudoclink.store.files.salvage import SKIP_ADVICE, Skipped
from sudoclink.store.files.streams import LONGEST_LINE, Chunks, peek, whole_lines
from sudoclink.store.options import GIBIBYTE, SourceOptions
from sudoclink.store.text import read_text

LARGEST_DOCUMENT = GIBIBYTE
"""A document is held in memory. One with a record on each line has no such limit."""

_RECORDS_AT_ONCE = 500
_MOST_CONTEXTS = 100
_RECORD_A_LINE = re.compile(rb"\s*\{[^\n]*\}[ \t\r]*\n\s*\{")
_SPACE = re.compile(r"\s*")
_DECODER = json.JSONDecoder(strict=False)


class Contexts:
    """The contexts that documents refer to, each found once for a whole source."""

    def __init__(self, options: SourceOptions, progress: Progress) -> None:
        self._options, self._progress = options, progress
        self._given = {_plain(url): path for url, path in options.contexts.items()}
        self._known: dict[str, Any] = {}

    def get(self, reference: str, document: Document) -> Any:
        url = urljoin(document.base_iri, reference)
        if url not in self._known:
            try:
                self._known[url] = json.loads(self._text(reference, url, document))["@context"]
            except (ValueError, KeyError, TypeError, RecursionError):
                raise InputError(
                    f"{document.name}: what stands for {reference} is not a JSON-LD context."
                ) from None
        return self._known[url]

    def _text(self, reference: str, url: str, document: Document) -> str | bytes:
        if path := self._given.get(_plain(reference)) or self._given.get(_plain(url)):
            return read_text(path)
        parts = urlsplit(reference)
        if not parts.scheme and (beside := document.neighbour(unquote(parts.path))):
            return beside
        if parts.scheme in ("http", "https") and self._options.allow_network:
            return self._fetch(url, document)
        name = parts.path.rpartition("/")[2]
        if name and (beside := document.neighbour(name)):
            self._progress.warn(f"The {name} beside {document.name} is read in place of {url}.")
            return beside
        raise InputError(
            f"{document.name}: its JSON-LD context {reference} is not fetched. "
            f"Give a copy with --context {reference}=FILE, or pass --allow-network."
        )

    def _fetch(self, url: str, document: Document) -> bytes:
        from http.client import HTTPException  # Slow to import, and seldom needed.
        from urllib.request import Request, urlopen

        request = Request(url, headers={"Accept": "application/ld+json, application/json"})
        try:
            with urlopen(request, timeout=self._options.timeout) as response:
                return bytes(response.read(LONGEST_LINE))
        except (OSError, HTTPException) as error:
            raise InputError(
                f"{document.name}: its context {url} cannot be fetched: {error}"
            ) from None


def _plain(url: str) -> str:
    """People write one context with http or https, and with or without a last slash."""
    return re.sub("^https:", "http:", url).rstrip("/")


def json_documents(
    document: Document, contexts: Contexts, options: SourceOptions, skipped: Skipped | None
) -> Iterator[bytes]:
    """Self-contained JSON-LD documents that together say what this one does."""
    head, chunks = peek(document.chunks, 2**20)
    by_line = _RECORD_A_LINE.match(head)
    records = _lines(chunks, document.name, skipped) if by_line else _whole(chunks, document.name)
    inliner = _Inliner(document, contexts, options.max_nesting)
    try:
        for context, group in groupby(records, _shared_context):
            # Processing a context costs more than a record does, so records share it if they can.
            while batch := list(islice(group, 1 if context is None else _RECORDS_AT_ONCE)):
                if len(batch) > 1:
                    nodes = [
                        {k: v for k, v in each.items() if k != "@context"} for each, _ in batch
                    ]
                    batch = [({"@context": context, "@graph": nodes}, False)]
                yield json.dumps(inliner.inlined(batch[0][0])).encode()
    except RecursionError:
        raise inliner.too_deep() from None


def _shared_context(record: tuple[Any, bool]) -> Any:
    value, stands_alone = record
    return None if stands_alone or not isinstance(value, dict) else value.get("@context")


def _lines(chunks: Chunks, name: str, skipped: Skipped | None) -> Iterator[tuple[Any, bool]]:
    lines = (line for chunk in whole_lines(chunks, name) for line in chunk.splitlines())
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            yield _DECODER.decode(line.decode()), b'"_:' in line or b'"@graph"' in line
        except ValueError as error:
            cause = f"not valid JSON: {getattr(error, 'msg', error)}"
            if skipped is None:
                raise InputError(f"{name}, line {number}: {cause}. {SKIP_ADVICE}") from None
            skipped.add(f"line {number}: {cause}")


def _whole(chunks: Chunks, name: str) -> Iterator[tuple[Any, bool]]:
    data = bytearray()
    for chunk in chunks:
        data += chunk
        if len(data) > LARGEST_DOCUMENT:
            raise LimitError(f"{name}: a JSON-LD document may hold 1 GiB. Put one record a line.")
    text, position = data.decode(), 0
    del data
    while (start := _SPACE.match(text, position)) and start.end() < len(text):
        try:
            value, position = _DECODER.raw_decode(text, start.end())
        except ValueError as error:
            place = f", line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
            raise InputError(
                f"{name}{place}: not valid JSON: {getattr(error, 'msg', error)}."
            ) from None
        yield value, True


class _Inliner:
    def __init__(self, document: Document, contexts: Contexts, max_nesting: int) -> None:
        self._document, self._contexts, self._max_nesting = document, contexts, max_nesting
        self._expanded: dict[str, Any] = {}
        self._fetches = 0

    def inlined(self, value: Any, depth: int = 1) -> Any:
        """The value, changed in place so that it names no context."""
        if depth > self._max_nesting:
            raise self.too_deep()
        for key, inner in value.items() if isinstance(value, dict) else _indexed(value):
            if key == "@context":
                value[key] = self._context(inner, depth + 1)
            elif isinstance(inner, dict | list):
                self.inlined(inner, depth + 1)
        return value

    def _context(self, context: Any, depth: int) -> Any:
        if isinstance(context, str):
            if context not in self._expanded:
                self._fetches += 1
                if self._fetches > _MOST_CONTEXTS:
                    raise LimitError(
                        f"{self._document.name}: its contexts include each other, "
                        f"or there are over {_MOST_CONTEXTS} of them."
                    )
                found = self._contexts.get(context, self._document)
                self._expanded[context] = self._context(found, depth)
            return self._expanded[context]
        if isinstance(context, list):
            parts = [self._context(part, depth + 1) for part in context]
            return [one for part in parts for one in (part if isinstance(part, list) else [part])]
        if isinstance(context, dict) and isinstance(context.get("@import"), str):
            imported = self._context(context.pop("@import"), depth)
            context.update((imported if isinstance(imported, dict) else {}) | context)
        return self.inlined(context, depth)

    def too_deep(self) -> LimitError:
        return LimitError(
            f"{self._document.name}: values are nested more than {self._max_nesting} deep. "
            "See --max-nesting."
        )


def _indexed(value: Any) -> Iterator[tuple[Any, Any]]:
    return enumerate(value if isinstance(value, list) else ())
