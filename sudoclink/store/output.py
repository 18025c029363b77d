"""Output files, which appear whole or not at all."""

import os
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import pyoxigraph as ox

from sudoclink.errors import OutputError


@contextmanager
def atomic_output(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A binary file that takes the place of `path` once the block ends without an error."""
    target = Path(path)
    partial = target.with_name(f".{target.name}.{secrets.token_hex(4)}.partial")
    try:
        with partial.open("xb") as stream:
            yield stream
        partial.replace(target)
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror}.") from None
    finally:
        partial.unlink(missing_ok=True)


def write_rdf(
    path: str | os.PathLike[str],
    triples: Iterable[ox.Triple],
    prefixes: Mapping[str, str] | None = None,
) -> None:
    """Stream triples to a file, in the format that its extension names."""
    rdf_format = ox.RdfFormat.from_extension(Path(path).suffix[1:].lower())
    with atomic_output(path) as stream:
        ox.serialize(triples, stream, rdf_format, prefixes=dict(prefixes or {}))
