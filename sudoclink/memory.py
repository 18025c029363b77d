"""Whether freed memory is kept, or given back to the system."""

import ctypes
from contextlib import suppress

LARGEST_KEPT_BLOCK = 32 << 20
MOST_KEPT = 128 << 20
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
"""As glibc's `mallopt` numbers them."""


def keep_passing_arrays() -> None:
    """glibc then reuses their memory, instead of asking the system for it anew."""
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).mallopt(_MMAP_THRESHOLD, LARGEST_KEPT_BLOCK)
        ctypes.CDLL(None).mallopt(_TRIM_THRESHOLD, MOST_KEPT)


def return_free_memory() -> None:
    """glibc keeps small freed blocks for the process, unless it is asked to give them back."""
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)
