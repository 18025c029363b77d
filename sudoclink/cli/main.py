"""The `sudoclink` command: finds the sub-command, runs it, and turns failures into messages."""

import io
import os
import select
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import FrameType

from sudoclink.cli.process import claim_process
from sudoclink.cli.terminal import discard, tell
from sudoclink.errors import SudoclinkError

FAILED = 2


class _Terminated(KeyboardInterrupt):
    """SIGTERM, which unwinds like Ctrl-C, so that the same clean-up runs."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and give its exit status."""
    if arguments is None:
        claim_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        with _unwinding_on_sigterm():
            from sudoclink.cli.dispatch import dispatch

            status = dispatch(list(sys.argv[1:] if arguments is None else arguments))
            sys.stdout.flush()
            return status
    except KeyboardInterrupt as interruption:
        tell("sudoclink: stopped before the end.")
        return 128 + (signal.SIGTERM if isinstance(interruption, _Terminated) else signal.SIGINT)
    except Exception as error:
        if isinstance(error, BrokenPipeError) and _reader_has_left():
            discard(sys.stdout.fileno())
            return 141  # What a shell reports for SIGPIPE.
        if os.environ.get("SUDOCLINK_DEBUG"):
            raise
        tell(f"sudoclink: error: {_explained(error)}")
        _flush_or_discard()
        return FAILED


def _explained(error: Exception) -> str:
    if isinstance(error, SudoclinkError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return "There is not enough memory for this job."
    return (
        f"Unexpected {type(error).__name__}: {error}\n"
        "This is a fault in sudoclink. Run again with SUDOCLINK_DEBUG=1 to see where."
    )


def _reader_has_left() -> bool:
    """Whether the broken pipe is standard output, and not a socket or a worker."""
    if not hasattr(select, "poll"):
        return True
    poll = select.poll()
    try:
        poll.register(sys.stdout.fileno(), select.POLLERR | select.POLLHUP)
    except (OSError, ValueError):
        return False
    return bool(poll.poll(0))


def _flush_or_discard() -> None:
    try:
        sys.stdout.flush()
    except OSError:
        discard(sys.stdout.fileno())


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    parent = os.getpid()

    def unwind(number: int, _frame: FrameType | None) -> None:
        if os.getpid() == parent:
            raise _Terminated
        os._exit(128 + number)  # A forked worker has nothing of its own to clean up.

    previous = signal.signal(signal.SIGTERM, unwind)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
