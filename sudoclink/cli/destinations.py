"""Refusing a place for the results that cannot work, before a long job and not after it."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from sudoclink.decisions import holds_decisions
from sudoclink.errors import OutputError, SudoclinkError
from sudoclink.store import read_rdf
from sudoclink.store.own import is_own_triple


def check_destination(path: Path, inputs: Iterable[str | Path] = ()) -> None:
    """Fail unless a file can be written at `path` without destroying an input, or decisions."""
    folder = path.parent
    if path.is_dir():
        raise OutputError(f"{path}: this is a folder. Give the name of a file.")
    if not folder.is_dir():
        raise OutputError(f"{path}: the folder {folder} does not exist.")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise OutputError(f"{path}: the folder {folder} cannot be written to.")
    if path.exists() and any(_is_read_from(path, str(source)) for source in inputs):
        raise OutputError(f"{path}: this is one of the inputs, and would be overwritten.")
    if holds_decisions(path):
        raise OutputError(f"{path}: this file holds decisions, which would be lost. Give another.")


def _is_read_from(path: Path, source: str) -> bool:
    with suppress(OSError, ValueError):
        if source == "-":
            return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()))
        if Path(source).is_dir():
            inside = path.resolve().is_relative_to(Path(source).resolve())
            return inside and not _is_earlier_output(path)
        return path.samefile(source)
    return False


def _is_earlier_output(path: Path) -> bool:
    """Tables and our own RDF are left out when a folder is read."""
    if path.suffix.lower() in (".csv", ".jsonl", ".html", ".ru", ".tsv"):
        return True
    try:
        first = next(read_rdf(path), None)
    except SudoclinkError:
        return False
    return first is None or is_own_triple(first)
