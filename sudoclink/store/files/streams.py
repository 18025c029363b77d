"""Chunks of bytes, and the few ways in which the steps of reading need to see them."""

import io
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, Any

from sudoclink.errors import LimitError
from sudoclink.store.options import MEBIBYTE

Chunks = Iterator[bytes]

CHUNK = 256 * 1024
LONGEST_LINE = 16 * MEBIBYTE
"""Also the longest term that Oxigraph's parsers take."""


def chunks_of(stream: IO[bytes] | io.BufferedIOBase) -> Chunks:
    while chunk := stream.read(CHUNK):
        yield chunk


def peek(chunks: Iterable[bytes], size: int = CHUNK // 4) -> tuple[bytes, Chunks]:
    """At least `size` bytes if there are so many, and all the chunks again."""
    remaining, head = iter(chunks), b""
    while len(head) < size and (chunk := next(remaining, None)) is not None:
        head += chunk
    return head, chain([head], remaining)


def whole_lines(chunks: Chunks, name: str) -> Chunks:
    """The same bytes, cut only at the ends of lines."""
    rest = b""
    for chunk in chunks:
        end = chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r") + 1
        if end:
            yield rest + chunk[:end]
        rest = chunk[end:] if end else rest + chunk
        if len(rest) > LONGEST_LINE:
            raise LimitError(f"{name}: a line is longer than the limit of 16 MiB.")
    if rest:
        yield rest


class _Raw(io.RawIOBase):
    def __init__(self, chunks: Chunks) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not self._rest:
            if (chunk := next(self._chunks, None)) is None:
                return 0
            self._rest = memoryview(chunk)
        size = min(len(buffer), len(self._rest))
        buffer[:size], self._rest = self._rest[:size], self._rest[size:]
        return size


def as_file(chunks: Chunks) -> IO[bytes]:
    """A file for a parser, whose many small reads then stay out of Python."""
    return io.BufferedReader(_Raw(chunks), CHUNK)
