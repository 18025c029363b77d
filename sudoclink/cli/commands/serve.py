"""`sudoclink serve`: a read-only SPARQL endpoint on a catalogue and its findings."""

import sys
from contextlib import suppress
from typing import Annotated

from cyclopts import Parameter

from sudoclink.cli.display import show_progress
from sudoclink.cli.options import DEFAULT_SOURCE, LOCATION, SourceFlags
from sudoclink.cli.terminal import console


def command(
    sources: Annotated[list[str], LOCATION, Parameter(name="SOURCE")],
    /,
    *,
    port: int = 7878,
    source: SourceFlags = DEFAULT_SOURCE,
) -> None:
    """Serve a catalogue and its findings as a read-only SPARQL endpoint on this machine.

    Parameters
    ----------
    sources
        The catalogue and its findings: RDF files, folders of them, or Oxigraph store folders.
    port
        The port on 127.0.0.1. With 0, a free one is chosen.
    """
    from sudoclink.store.serving import serving

    with show_progress() as progress, serving(sources, port, source.options(), progress) as served:
        progress.pause()
        with suppress(KeyboardInterrupt):
            console().out(f"SPARQL endpoint: {served.url}")
            console().out(f"Query editor:    {served.page}")
            console().out("Press Ctrl-C to stop.")
            sys.stdout.flush()
            served.wait()
