"""Files, embedded Oxigraph stores and SPARQL endpoints: all reading and writing of RDF."""

from sudoclink.store.embedded import scratch_source
from sudoclink.store.opening import SourceLike, open_source, read_rdf
from sudoclink.store.options import SourceOptions
from sudoclink.store.output import atomic_output, write_rdf
from sudoclink.store.query import Query, Term, Values
from sudoclink.store.source import Source
from sudoclink.store.text import read_text

__all__ = [
    "Query",
    "Source",
    "SourceLike",
    "SourceOptions",
    "Term",
    "Values",
    "atomic_output",
    "open_source",
    "read_rdf",
    "read_text",
    "scratch_source",
    "write_rdf",
]
