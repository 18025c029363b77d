"""The rows of a CSV export, in the forms that spreadsheets save it in."""

import csv
import io
import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from sudoclink.errors import InputError, LimitError
from sudoclink.store import read_text

REQUIRED = ("decision", "type", "subject", "predicate", "object")
MAX_BYTES = 2**30

_DELIMITERS = ",;\t|"
_LINES_ABOVE_HEADER = 20
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FORMULA_GUARD = re.compile(r"""(^|;)'(?=[\s"]*[=+\-@＝＋－＠])""")


class Row(NamedTuple):
    number: int
    """As a spreadsheet numbers it."""
    cells: dict[str, str]
    guessed: bool
    """Whether the file's encoding is a guess, so that only ASCII is sure."""

    def __call__(self, column: str) -> str:
        return self.cells.get(column, "")

    def text(self, column: str) -> str:
        """Words that will be recorded, and so must not be misread."""
        if self.guessed and not self(column).isascii():
            raise InputError(
                f"The file is not in UTF-8, so the accents under `{column}` could be misread. "
                "Save it as CSV UTF-8, or name its encoding, as in --encoding cp1252."
            )
        return normalize("NFC", self(column))


def decided_rows(path: str | PathLike[str], encoding: str | None = None) -> Iterator[Row]:
    """The rows whose `decision` cell is filled."""
    text, guessed = _text(Path(path), encoding)
    lines = io.StringIO(text, newline="")
    above, delimiter, header = _find_header(lines, path)
    number = above + 1
    try:
        for number, record in enumerate(
            csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True), above + 2
        ):
            cells = dict(zip(header, map(_cell, record), strict=False))
            if cells.get("decision") and cells["decision"].casefold() != "decision":
                yield Row(number, cells, guessed)
    except csv.Error as error:
        raise InputError(f"{path}, row {number + 1}: this is not valid CSV: {error}.") from None


def _text(path: Path, encoding: str | None) -> tuple[str, bool]:
    try:
        with path.open("rb") as stream:
            is_workbook = stream.read(4) in _WORKBOOK_MARKS
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    if is_workbook:
        raise InputError(f"{path}: this is a workbook. Save the sheet as CSV.")
    if path.stat().st_size > MAX_BYTES:
        raise LimitError(f"{path}: a table of decisions may not be larger than 1 GiB.")
    try:
        return read_text(path, encoding), False
    except InputError:
        if encoding is not None:
            raise
    # Excel's plain "CSV" is in the computer's code page, and identifiers read the same in all.
    return path.read_bytes().decode("cp1252", errors="replace"), True


def _find_header(lines: io.StringIO, path: str | PathLike[str]) -> tuple[int, str, list[str]]:
    """Reads past a title or a `sep=;` line, up to the end of the header."""
    nearest: list[str] = []
    for above in range(_LINES_ABOVE_HEADER):
        line = lines.readline(10_000)
        for delimiter in _DELIMITERS:
            names = [_column(name) for name in line.split(delimiter)]
            if len(_missing(names)) < len(_missing(nearest)):
                nearest = names
            if not _missing(names):
                if repeated := [name for name in REQUIRED if names.count(name) > 1]:
                    raise InputError(f"{path}: there are two columns named `{repeated[0]}`.")
                return above, delimiter, names
    raise InputError(
        f"{path}: there is no column named {', '.join(sorted(_missing(nearest)))}. "
        "Start from the table that --output findings.csv writes, and keep its header."
    )


def _missing(names: list[str]) -> set[str]:
    return set(REQUIRED).difference(names)


def _column(name: str) -> str:
    words = normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return "_".join(re.findall(r"[a-z0-9]+", words))


def _cell(written: str) -> str:
    return _FORMULA_GUARD.sub(r"\1", written.strip().strip("\ufeff\u200b\x1a"))
