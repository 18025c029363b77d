"""Loading into memory through a pipe, so that the parser never waits for the interpreter's lock.

Oxigraph reads a Python file two kilobytes at a time, and takes the lock for each. Given a path,
it runs beside the decompressing and checking of its input, and beside other work.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from itertools import takewhile
from pathlib import Path
from threading import Event

from sudoclink.store.files.streams import Chunks

CAPACITY = 1 << 20
"""The most bytes by which the writer may be ahead of the reader."""
_DESCRIPTORS = Path("/dev/fd")


def read_by_path(
    chunks: Chunks, read: Callable[[Path], None], meanwhile: Callable[[], None]
) -> bool:
    """Has `read` take the chunks from a path, unless this system gives a pipe none."""
    outlet, inlet = os.pipe()
    path, stopped = _DESCRIPTORS / str(outlet), Event()
    if not path.exists():
        os.close(outlet)
        os.close(inlet)
        return False
    with suppress(ImportError, OSError):
        from fcntl import F_SETPIPE_SZ, fcntl

        fcntl(inlet, F_SETPIPE_SZ, CAPACITY)

    def write() -> None:
        with suppress(BrokenPipeError), os.fdopen(inlet, "wb") as pipe:
            pipe.writelines(takewhile(lambda _: not stopped.is_set(), chunks))

    def consume() -> None:
        try:
            read(path)
        finally:
            os.close(outlet)

    with ThreadPoolExecutor(2) as threads:
        try:
            reading, writing = threads.submit(consume), threads.submit(copy_context().run, write)
            meanwhile()
            # A fault in the chunks cuts the text short, of which the reader would also complain.
            writing.result()
            reading.result()
        finally:
            stopped.set()
    return True
