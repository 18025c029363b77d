"""Short cuts that are safe only when the process exists for one command."""

import atexit
import gc
import os
from collections.abc import Iterator
from contextvars import ContextVar
from itertools import islice
from types import GeneratorType
from typing import TypeVar

from sudoclink.memory import keep_passing_arrays

_Item = TypeVar("_Item")

OWNS_PROCESS = ContextVar("owns_process", default=False)
"""False when another program calls `main`."""

_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def claim_process() -> None:
    """Collections and idle BLAS threads would take a tenth of a short run."""
    OWNS_PROCESS.set(True)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def abandon(value: object) -> None:
    """Never frees it. Freeing a store in memory takes a fifth as long as loading it."""
    cycle = [value]
    cycle.append(cycle)
    gc.freeze()


def uncollected(items: Iterator[_Item], holder: object) -> Iterator[_Item]:
    """All that the first item takes to make, such as a corpus, is never searched for cycles.

    Nor is the `holder` of it ever freed.
    """
    try:
        if OWNS_PROCESS.get():
            gc.disable()
            first = list(islice(items, 1))
            abandon(holder)
            gc.enable()
            keep_passing_arrays()
            yield from first
        yield from items
    finally:
        if isinstance(items, GeneratorType):
            items.close()
