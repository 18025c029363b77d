"""Reads a table of checked links, as a text editor or a spreadsheet saves it."""

import csv
import gzip
import io
import unicodedata
import zlib
from collections.abc import Iterator, Mapping
from enum import StrEnum
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from sudoclink.errors import InputError, LimitError
from sudoclink.store.text import evident_encoding

LARGEST_SAMPLE = 1 << 29
_NEEDED = ("subject", "object", "label")
_DELIMITERS = "\t,;|"


class Label(StrEnum):
    RIGHT = "right"
    WRONG = "wrong"
    MISSING = "missing"


class Checked(NamedTuple):
    subject: str
    object: str
    """Empty for an unlinked name."""
    label: Label
    correct: tuple[str, ...] = ()
    """The right targets. None for a wrong link whose person is not in the file."""
    person: str = ""
    """Any key that all the links of one real person share."""


def _text(path: Path, encoding: str | None) -> str:
    try:
        with path.open("rb") as file:
            is_compressed = file.peek(2).startswith(b"\x1f\x8b")
            data = (gzip.GzipFile(fileobj=file) if is_compressed else file).read(LARGEST_SAMPLE + 1)
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read: {cause}.") from None
    if len(data) > LARGEST_SAMPLE:
        raise LimitError(f"{path}: a sample is at most {LARGEST_SAMPLE >> 20} MiB.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: this is a workbook. Save it as CSV (UTF-8).")
    encoding = evident_encoding(data) or encoding or "utf-8"
    try:
        return unicodedata.normalize("NFC", data.decode(encoding))
    except LookupError:
        raise InputError(f"No encoding is called {encoding!r}.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {line}: the text is not in {encoding.upper()}. "
            "Save the file as UTF-8, or give --encoding."
        ) from None


def _rows(path: Path, text: str) -> Iterator[tuple[int, dict[str, str]]]:
    lines = io.StringIO(text, newline=None).readlines()
    start = next((n for n, line in enumerate(lines) if "subject" in line.lower()), 0)
    delimiter = max(_DELIMITERS, key="".join(lines[start : start + 1]).count)
    reader = csv.reader(lines[start:], delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        header = [name.strip().lower() for name in next(reader, [])]
        if wanting := [name for name in _NEEDED if header.count(name) != 1]:
            raise InputError(
                f"{path}, line {start + 1}: a sample needs one column called `{wanting[0]}`. "
                "Its columns are subject, object and label, and perhaps correct and person."
            )
        for cells in reader:
            line, stripped = start + reader.line_num, [cell.strip() for cell in cells]
            if any(stripped[len(header) :]):
                raise InputError(f"{path}, line {line}: there are more cells than columns.")
            if any(stripped):
                yield line, dict(zip(header, stripped, strict=False))
    except csv.Error as error:
        raise InputError(f"{path}, line {start + reader.line_num}: {error}.") from None


def _checked(cells: Mapping[str, str], place: str) -> Checked:
    subject, target = (cells.get(name, "").strip("<>") for name in ("subject", "object"))
    if (label := cells.get("label", "").lower()) not in list(Label):
        raise InputError(f"{place}: the label must be right, wrong or missing, not `{label}`.")
    if not subject or (not target and label != Label.MISSING):
        raise InputError(f"{place}: a link needs a subject and an object.")
    correct = tuple(iri.strip("<>") for iri in cells.get("correct", "").split())
    return Checked(subject, target, Label(label), correct, cells.get("person", ""))


def read_sample(path: str | PathLike[str], encoding: str | None = None) -> list[Checked]:
    """A row that is repeated counts once, unless it is an unlinked name."""
    file, sample = Path(path), []
    labelled: dict[tuple[str, str], tuple[Label, int]] = {}
    for line, cells in _rows(file, _text(file, encoding)):
        row = _checked(cells, f"{file}, line {line}")
        label, first = labelled.setdefault((row.subject, row.object), (row.label, line))
        if label is not row.label:
            raise InputError(f"{file}, line {line}: line {first} labels the same link `{label}`.")
        if first == line or label is Label.MISSING:
            sample.append(row)
    if not sample:
        raise InputError(f"{file}: the sample has no rows.")
    return sample
