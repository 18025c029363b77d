"""From whatever the user names to one source."""

from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import pyoxigraph as ox

from sudoclink.errors import InputError
from sudoclink.progress import SILENT, Progress
from sudoclink.store.embedded import EmbeddedSource
from sudoclink.store.options import DEFAULT_OPTIONS, SourceOptions
from sudoclink.store.source import Source

if TYPE_CHECKING:
    import rdflib

OneSource: TypeAlias = "str | PathLike[str] | ox.Store | rdflib.Graph | Source"
SourceLike: TypeAlias = "OneSource | Sequence[OneSource]"


def open_source(
    sources: SourceLike, options: SourceOptions = DEFAULT_OPTIONS, progress: Progress = SILENT
) -> Source:
    """Open files, folders, stores, graphs and endpoints as one graph."""
    named = list(sources) if isinstance(sources, list | tuple) else [sources]
    first = named[0]
    if isinstance(first, Source):
        return first
    if isinstance(first, ox.Store):
        return EmbeddedSource(first, ("a store",))
    if isinstance(first, str | PathLike) and (Path(first) / "CURRENT").is_file():
        return EmbeddedSource(ox.Store.read_only(str(first)), (str(first),))
    store = ox.Store()
    for one in named:
        if not isinstance(one, str | PathLike):
            store.load(one.serialize(format="nt"), ox.RdfFormat.N_TRIPLES)
            continue
        for path in sorted(Path(one).iterdir()) if Path(one).is_dir() else [Path(one)]:
            store.bulk_extend(ox.Quad(*triple) for triple in read_rdf(path))
    return EmbeddedSource(store, tuple(map(str, named)))


def read_rdf(
    path: str | PathLike[str], options: SourceOptions = DEFAULT_OPTIONS
) -> Iterator[ox.Triple]:
    """The triples of one file, streamed in the file's order."""
    import gzip

    name = str(path).removesuffix(".gz")
    extension = {"nt": "ttl", "owl": "rdf"}.get(name.split(".")[-1], name.split(".")[-1])
    try:
        with gzip.open(path) if name != str(path) else Path(path).open("rb") as stream:
            rdf_format = ox.RdfFormat.from_extension(extension)
            base = Path(path).resolve().as_uri()
            for quad in ox.parse(stream, rdf_format, base_iri=base, rename_blank_nodes=True):
                yield quad.triple
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError(f"{path}: {error}") from None
