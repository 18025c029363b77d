"""Decisions from wherever the user keeps them."""

import os
from collections.abc import Iterable
from pathlib import Path

from sudoclink.decisions.journal import Location, names_graph, open_journal
from sudoclink.decisions.model import Decision, Entry
from sudoclink.decisions.rdf import JOURNAL
from sudoclink.decisions.sheets import has_decisions, is_sheet, read_sheet
from sudoclink.decisions.standing import as_decided, standing
from sudoclink.errors import InputError, SudoclinkError
from sudoclink.findings.decided import Decided
from sudoclink.namespaces import SL
from sudoclink.store import SourceLike, SourceOptions, read_rdf
from sudoclink.store.options import DEFAULT_OPTIONS


def read_decided(
    locations: Location | Iterable[Location] | None,
    source: "SourceLike | None" = None,
    options: SourceOptions = DEFAULT_OPTIONS,
) -> Decided:
    """What an audit obeys. The arguments are those of `read_decisions`."""
    return as_decided(read_decisions(locations, source, options))


def read_decisions(
    locations: Location | Iterable[Location] | None,
    source: "SourceLike | None" = None,
    options: SourceOptions = DEFAULT_OPTIONS,
) -> list[Decision]:
    """The decisions that stand in some journals, edited CSV exports, or graphs of `source`.

    Where two contradict each other, the later one wins. A CSV is as old as its file.
    """
    named = [locations] if isinstance(locations, str | os.PathLike) else locations or ()
    return standing(entry for one in named for entry in _entries(one, source, options))


def _entries(
    location: Location, source: "SourceLike | None", options: SourceOptions
) -> Iterable[Entry]:
    if isinstance(location, str) and names_graph(location):
        if entries := open_journal(location, source, options).entries():
            return entries
        raise InputError(f"<{location}>: the source has no graph of decisions by this name.")
    if not Path(location).is_file():
        raise InputError(f"{location}: there is no such file of decisions.")
    if is_sheet(location):
        return read_sheet(location, options.encoding)
    return open_journal(location, source, options).entries()


def holds_decisions(path: Location) -> bool:
    """Whether overwriting a file would lose decisions."""
    if not Path(path).is_file():
        return False
    if is_sheet(path):
        return has_decisions(path)
    try:
        for triple in read_rdf(path, SourceOptions(own_data="include")):
            if str(triple.subject) == f"<{JOURNAL}>" or triple.predicate.value == SL + "reviewer":
                return True
            if not str(triple.subject).startswith("<urn:sudoclink:decision:"):
                break
    except SudoclinkError:
        pass
    return False


def journal_among(locations: Iterable[str]) -> str:
    """Where new decisions go: the first of these that is not a table."""
    return next((one for one in locations if not is_sheet(one)), "decisions.ttl")
