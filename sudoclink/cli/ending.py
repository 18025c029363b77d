"""Memory that the end of the process gives back faster than Python could."""

import gc
from contextvars import ContextVar

OWNS_PROCESS = ContextVar("owns_process", default=False)
"""Whether the process ends with the command, which is not so when a program calls `main`."""


def abandon(value: object) -> None:
    """Never frees it. Freeing a store in memory takes a fifth as long as loading it."""
    cycle = [value]
    cycle.append(cycle)
    gc.freeze()
