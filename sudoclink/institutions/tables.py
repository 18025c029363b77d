"""Lists and tables, in the forms that editors and spreadsheets save them in."""

import csv
import io
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from sudoclink.catalogue.text import tidy, words
from sudoclink.errors import InputError, LimitError
from sudoclink.store import SourceOptions
from sudoclink.store.files.decoding import as_utf8, choose_encoding
from sudoclink.store.files.documents import Document, File, as_regular, documents
from sudoclink.store.files.formats import extension
from sudoclink.store.files.streams import peek

MAX_BYTES = 2**31
TABLES = ("csv", "tsv")

_DELIMITERS = ",;\t|"
_ROWS_ABOVE_HEADER = 20
_WORKBOOKS = ("xls", "xlsx", "ods")


def refuse_workbook(path: str) -> None:
    if extension(path) in _WORKBOOKS:
        raise InputError(f"{path}: this is a workbook. Save the sheet as CSV.")


def read_texts(path: str, options: SourceOptions) -> Iterator[tuple[str, bytes]]:
    """The name and the UTF-8 content of a file, perhaps compressed, or of each archived one."""
    with as_regular(File(Path(path), path), options) as file:
        for document in documents(file, options):
            yield document.name, _content(document, options)


def read_whole(path: str, options: SourceOptions) -> str:
    texts = list(islice(read_texts(path, options), 1))
    if not texts or texts[0][0].startswith(path + "/"):
        raise InputError(f"{path}: this is an archive or a workbook. Give a text or CSV file.")
    name, content = texts[0]
    if b"\0" in content:
        raise InputError(f"{name}: this is not a text file.")
    return content.decode().replace("\r\n", "\n").replace("\r", "\n")


def _content(document: Document, options: SourceOptions) -> bytes:
    head, chunks = peek(document.chunks)
    encoding = choose_encoding(head, document.name, options.encoding)
    content = io.BytesIO()
    for chunk in as_utf8(chunks, encoding, document.name):
        if content.write(chunk) and content.tell() > MAX_BYTES:
            raise LimitError(f"{document.name}: a list may not be larger than 2 GiB.")
    return content.getvalue()


def column_key(name: str) -> str:
    return " ".join(words(name))


@dataclass(frozen=True)
class Table:
    name: str
    text: str
    delimiter: str
    above: int
    """How many rows come before the header."""
    header: list[str]
    """As `column_key` writes the names."""

    @classmethod
    def with_header(cls, name: str, text: str, wanted: Collection[str]) -> "Table | None":
        """The table under the row that best names the wanted columns, if any row does."""
        found = []
        for delimiter in _DELIMITERS:
            for above, row in enumerate(_first_rows(text, delimiter)):
                header = [column_key(cell) for cell in row]
                if named := sum(cell in wanted for cell in header):
                    # A title above the table may be a column's name too, but it stands alone.
                    rank = (-named, -sum(map(bool, header)), -len(header), above)
                    found.append((rank, cls(name, text, delimiter, above, header)))
        return min(found, key=lambda entry: entry[0])[1] if found else None

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row that has any text, as wide as the header, with the number of its line."""
        width = len(self.header)
        reader = csv.reader(
            io.StringIO(self.text), delimiter=self.delimiter, skipinitialspace=True, strict=True
        )
        try:
            for row in islice(reader, self.above + 1, None):
                cells = [tidy(cell) for cell in row]
                if width == 1 and len(cells) > 1:  # A lone column is often typed without quotes.
                    cells = [f"{self.delimiter} ".join(filter(None, cells))]
                if any(cells[width:]):
                    raise InputError(
                        f"{self.name}, line {reader.line_num}: there are more cells than columns. "
                        f"Put quotes around a cell that holds {self.delimiter!r}."
                    )
                if any(cells) and column_key(" ".join(cells)) != column_key(" ".join(self.header)):
                    yield reader.line_num, cells + [""] * (width - len(cells))
        except csv.Error as error:
            place = f"{self.name}, line {reader.line_num}"
            raise InputError(f"{place}: this is not valid CSV: {error}.") from None


def _first_rows(text: str, delimiter: str) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text[:100_000]), delimiter=delimiter, skipinitialspace=True)
    return list(islice(reader, _ROWS_ABOVE_HEADER))
