"""Bytes that are put aside, and read back by their place."""

import threading
from collections.abc import Iterable
from pathlib import Path
from tempfile import SpooledTemporaryFile, gettempdir

from sudoclink.errors import OutputError

_BYTES_IN_MEMORY = 32 << 20

Place = tuple[int, int]
"""Where some bytes start, and how many they are."""


class Spool:
    """Past a few megabytes, a file without a name, so that even a killed run leaves nothing."""

    def __init__(self, scratch: Path | None) -> None:
        self._folder = str(scratch or gettempdir())
        self._file = SpooledTemporaryFile(_BYTES_IN_MEMORY, buffering=0, dir=self._folder)  # noqa: SIM115
        self._lock = threading.Lock()
        self._size = 0

    def write(self, data: bytes) -> int:
        """Gives the start of the data."""
        with self._lock:
            start, left = self._size, memoryview(data)
            try:
                self._file.seek(start)
                while left:
                    left = left[self._file.write(left) :]
            except OSError as error:
                raise OutputError(
                    f"A temporary file in {self._folder} failed: {error.strerror}. See --scratch."
                ) from None
            self._size += len(data)
            return start

    def read(self, places: Iterable[Place]) -> list[bytes]:
        seek, read, found = self._file.seek, self._file.read, []
        with self._lock:
            for start, size in places:
                seek(start)
                found.append(read(size))
        return found

    def close(self) -> None:
        self._file.close()
