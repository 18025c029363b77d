"""Files, embedded Oxigraph stores and SPARQL endpoints: all reading and writing of RDF."""

from sudoclink.store.embedded import scratch_source
from sudoclink.store.files.reading import read_rdf, read_strictly
from sudoclink.store.opening import SourceLike, open_source, open_target
from sudoclink.store.options import SourceOptions
from sudoclink.store.output import atomic_output, check_output, write_rdf
from sudoclink.store.query import Query, Term, Values
from sudoclink.store.source import Source
from sudoclink.store.target import Target
from sudoclink.store.text import read_text

__all__ = [
    "Query",
    "Source",
    "SourceLike",
    "SourceOptions",
    "Target",
    "Term",
    "Values",
    "atomic_output",
    "check_output",
    "open_source",
    "open_target",
    "read_rdf",
    "read_strictly",
    "read_text",
    "scratch_source",
    "write_rdf",
]
