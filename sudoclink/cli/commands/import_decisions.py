"""`sudoclink import-decisions`: add the decisions of an edited CSV export to a journal."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from sudoclink.cli.options import DEFAULT_SOURCE, Location, SourceFlags
from sudoclink.cli.terminal import plain
from sudoclink.errors import InputError


def command(
    table: Annotated[Path, Parameter(name="TABLE")],
    /,
    *,
    decisions: tuple[Location, ...] = (),
    store: Location | None = None,
    reviewer: str | None = None,
    source: SourceFlags = DEFAULT_SOURCE,
) -> None:
    """Record the decisions typed in a CSV export: all of them, or none if a row is at fault.

    Parameters
    ----------
    table
        The file that `--output findings.csv` wrote, with its `decision` column filled in.
    decisions
        The journal: a file, or a named graph of --store. The default is decisions.ttl.
    store
        The Oxigraph store folder or the SPARQL endpoint that holds that graph.
    reviewer
        Who decided, for the rows with no `reviewer` cell. The default is your login name.
    """
    from sudoclink.decisions import open_journal
    from sudoclink.decisions.importing import import_sheet
    from sudoclink.decisions.reading import journal_among

    options = source.options()
    journal = open_journal(journal_among(decisions), store, options)
    journal.check_writable()
    added, known = import_sheet(table, journal, reviewer, options.encoding)
    if not added and not known:
        raise InputError(f"{table}: the `decision` column is empty.")
    message = (
        f"Added {added:,} {'decision' if added == 1 else 'decisions'} to {journal.description}"
    )
    print(plain(message + (f"; {known:,} already there." if known else ".")))
