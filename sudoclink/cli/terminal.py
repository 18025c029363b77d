"""Writing to the terminal, where catalogue text must stay text."""

import os
import re
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_BREAKS = re.compile(r"[\t-\r\x85\u2028\u2029]+")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_USER_AND_PASSWORD = re.compile(r"(?<=://)[^/\s]*@")


def plain(text: str) -> str:
    """One line, with nothing that could move the cursor or reorder what follows."""
    return _CONTROLS.sub("\ufffd", _BREAKS.sub(" ", text))


def tell(message: str) -> None:
    """A message on standard error, which may have several lines."""
    lines = _USER_AND_PASSWORD.sub("", message).split("\n")
    try:
        print("\n".join(map(plain, lines)), file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr.fileno())  # Nobody is listening, which is no reason to stop the job.


def discard(descriptor: int) -> None:
    """Send the rest of a closed stream to nowhere, so that the flush at exit cannot fail."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, descriptor)
    os.close(nowhere)


def console(*, stderr: bool = False) -> "Console":
    """A Rich console that reads no markup. Pass catalogue text through `plain` as well."""
    from rich.console import Console

    class PlainConsole(Console):
        def on_broken_pipe(self) -> None:
            # Rich would exit with 1, which means "invalid links" here.
            raise BrokenPipeError

    return PlainConsole(stderr=stderr, markup=False, emoji=False, highlight=False)
