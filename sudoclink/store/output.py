"""Output files, which appear whole or not at all."""

import bz2
import gzip
import lzma
import os
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Any

import pyoxigraph as ox

from sudoclink.errors import OutputError

_FORMATS = {
    ".ttl": ox.RdfFormat.TURTLE,
    ".nt": ox.RdfFormat.N_TRIPLES,
    ".nq": ox.RdfFormat.N_QUADS,
    ".trig": ox.RdfFormat.TRIG,
    ".rdf": ox.RdfFormat.RDF_XML,
    ".xml": ox.RdfFormat.RDF_XML,
    ".owl": ox.RdfFormat.RDF_XML,
    ".jsonld": ox.RdfFormat.JSON_LD,
}
_COMPRESSORS: dict[str, Callable[[IO[bytes]], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": lambda file: bz2.BZ2File(file, "wb"),
    ".xz": lambda file: lzma.LZMAFile(file, "wb"),  # noqa: SIM115
}


@contextmanager
def atomic_output(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A binary file that takes the place of `path` once the block ends without an error."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            with Path(path).open("wb") as stream:  # A pipe or a device must not be replaced.
                yield stream
        else:
            with _replacing(Path(os.path.realpath(path))) as stream:
                yield stream
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}.") from None


@contextmanager
def _replacing(target: Path) -> Iterator[IO[bytes]]:
    partial = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.partial")
    try:
        with partial.open("xb") as stream:
            if target.exists():
                shutil.copymode(target, partial)
            yield stream
            if not stream.closed:
                stream.flush()
                os.fsync(stream.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def check_output(path: str | os.PathLike[str]) -> None:
    """Fail now, and not after a long job, if `write_rdf` could not write here."""
    _output_format(path)
    if Path(path).is_dir():
        raise OutputError(f"{path}: this is a folder. Give the name of a file.")
    if not Path(path).parent.is_dir():
        raise OutputError(f"{path}: the folder {Path(path).parent} does not exist.")


def write_rdf(
    path: str | os.PathLike[str],
    triples: Iterable[ox.Triple],
    prefixes: Mapping[str, str] | None = None,
) -> None:
    """Stream triples to a file, in the format and the compression that its extension names."""
    rdf_format = _output_format(path)
    compressor = _COMPRESSORS.get(Path(path).suffix.lower(), nullcontext)
    with atomic_output(path) as file, compressor(file) as stream:
        ox.serialize(triples, stream, rdf_format, prefixes=dict(prefixes or {}))


def _output_format(path: str | os.PathLike[str]) -> ox.RdfFormat:
    name = Path(Path(path).name.lower())
    suffix = Path(name.stem).suffix if name.suffix in _COMPRESSORS else name.suffix
    if suffix not in _FORMATS:
        raise OutputError(
            f"{path}: the extension does not name an RDF format. Use .ttl, .nt, .nq, .trig, .rdf "
            "or .jsonld, followed by .gz, .bz2 or .xz to compress."
        )
    return _FORMATS[suffix]
