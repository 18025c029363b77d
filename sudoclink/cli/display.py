"""Progress on standard error: a bar on a terminal, and plain lines in a log."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from sudoclink.cli.terminal import console, plain, tell
from sudoclink.progress import Progress

QUIET = ContextVar("quiet", default=False)

_SECONDS_BETWEEN_LOG_LINES = 30


class Display(Progress):
    """Shows no stages."""

    def warn(self, message: str) -> None:
        self.pause()
        tell(f"Warning: {message}")

    def note(self, message: str) -> None:
        if not QUIET.get():
            self.pause()
            tell(message)

    def pause(self) -> None:
        """Leave the terminal free until the next report."""


class _Log(Display):
    def __init__(self) -> None:
        self._description = ""
        self._total: int | None = None
        self._done = 0
        self._next_line = 0.0

    def stage(self, description: str, total: int | None = None) -> None:
        self._description, self._total, self._done = plain(description), total, 0
        self._next_line = time.monotonic() + _SECONDS_BETWEEN_LOG_LINES
        tell(self._description)

    def advance(self, steps: int = 1) -> None:
        self._done += steps
        if time.monotonic() >= self._next_line:
            self._next_line = time.monotonic() + _SECONDS_BETWEEN_LOG_LINES
            out_of = f" of {self._total:,}" if self._total else ""
            tell(f"{self._description}: {self._done:,}{out_of}")


class _Bar(Display):
    def __init__(self) -> None:
        from rich import progress

        self._bar = progress.Progress(
            progress.SpinnerColumn(),
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            progress.TimeRemainingColumn(),
            console=console(stderr=True),
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
            refresh_per_second=5,
        )

    def stage(self, description: str, total: int | None = None) -> None:
        for task in self._bar.task_ids:
            self._bar.remove_task(task)
        self._bar.add_task(plain(description), total=total)
        self._bar.start()

    def advance(self, steps: int = 1) -> None:
        for task in self._bar.task_ids:
            self._bar.advance(task, steps)
        self._bar.start()

    def pause(self) -> None:
        if self._bar.live.is_started:
            self._bar.stop()


_ACTIVE: ContextVar[Display | None] = ContextVar("display", default=None)


@contextmanager
def show_progress() -> Iterator[Display]:
    """The display to hand to a long job. Nested uses share one."""
    if (active := _ACTIVE.get()) is not None:
        yield active
        return
    display = Display() if QUIET.get() else _Bar() if sys.stderr.isatty() else _Log()
    token = _ACTIVE.set(display)
    try:
        yield display
    finally:
        _ACTIVE.reset(token)
        display.pause()
