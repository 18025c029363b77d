"""What the tests of this folder read."""

from pathlib import Path

import pyoxigraph as ox

from sudoclink.catalogue import read_catalogue
from sudoclink.store import open_source

HERE = Path(__file__).parent
PREFIXES = (HERE / "records" / "prefixes.ttl").read_text("utf-8")
EX = "http://example.org/"


def small_catalogue(profile):
    return HERE / "vocabularies" / f"{profile}.ttl"


def full_record(profile):
    return (HERE / "records" / f"{profile}.ttl").read_text("utf-8")


def source_of(turtle):
    store = ox.Store()
    store.load(PREFIXES + turtle, ox.RdfFormat.TURTLE)
    return open_source(store)


def read(turtle, *arguments, **options):
    with source_of(turtle) as source:
        return read_catalogue(source, *arguments, **options)


def books(names):
    return "".join(
        f'ex:book{n} dc:title "Book {n}" ; rel:aut ex:person{n} .'
        f'ex:person{n} a foaf:Person ; foaf:name "{name}" .'
        for n, name in enumerate(names)
    )
