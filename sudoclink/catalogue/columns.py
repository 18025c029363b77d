"""The answers to a profile's queries, as one column of values for each attribute."""

import re
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from hashlib import blake2b
from itertools import repeat
from operator import itemgetter
from typing import TypeVar

import pyoxigraph as ox

from sudoclink.catalogue.probes import probe
from sudoclink.catalogue.profiles import Profile
from sudoclink.catalogue.properties import value_properties
from sudoclink.store import Query, Source, Term
from sudoclink.store.query import iri as named_node

Statement = tuple[str, str, str]
Cell = tuple[str, ...]
"""The values of one attribute of one resource, sorted and distinct."""

_Item = TypeVar("_Item")
_Key = TypeVar("_Key", bound=Hashable)
_Result = TypeVar("_Result")
_LOCAL_THREADS = 3
"""Oxigraph works outside the interpreter's lock; more threads would only hold more answers."""
_TRIED_FORMS = 100
_MOST_VALUES = 500
"""Given over 1,000 values, Oxigraph starts from `?x a Class` instead, and takes quadratic time."""


def identity(iri: str) -> str:
    """What the `http` and `https` forms of an IRI have in common."""
    return "http" + iri[5:] if iri.startswith("https:") else iri


def twins(iris: Iterable[str]) -> list[str]:
    """Both forms of each IRI."""
    plain = sorted(set(map(identity, iris)))
    return plain + ["https" + iri[4:] for iri in plain if iri.startswith("http:")]


def shuffled(key: str) -> bytes:
    """A sort key that is as good as random, and the same in every run."""
    return blake2b(key.encode(), digest_size=8).digest()


class Memo(dict[_Key, _Result]):
    """Works a function out once for each argument, so that equal results are also shared."""

    def __init__(self, function: Callable[[_Key], _Result]) -> None:
        self._function = function

    def __missing__(self, key: _Key) -> _Result:
        result = self[key] = self._function(key)
        return result


class Column(dict[str, Cell]):
    """Cells by the `identity` of their resource."""

    secure: Collection[str] = ()
    """The identities that were only met in their `https` form."""

    def form(self, key: str) -> str:
        """The IRI of a resource, as the source writes it."""
        return "https" + key[4:] if key in self.secure else key


def cells(column: Column, keys: Iterable[str]) -> Iterator[Cell]:
    return map(column.get, keys, repeat(()))


def as_column(statements: list[Statement]) -> Column:
    subjects = list(map(itemgetter(0), statements))
    column = Column()
    if any(map(str.startswith, subjects, repeat("https:"))):
        written, subjects = subjects, list(map(identity, subjects))
        column.secure = set(subjects).difference(written)
    shared: dict[Cell, Cell] = {}
    singles = list(zip(map(itemgetter(2), statements)))
    column.update(zip(subjects, map(shared.setdefault, singles, singles), strict=True))
    if len(column) < len(subjects):
        several: dict[str, set[str]] = {}
        for subject, (value,) in zip(subjects, singles, strict=True):
            if value != column[subject][0]:
                several.setdefault(subject, {column[subject][0]}).add(value)
        column.update((subject, tuple(sorted(values))) for subject, values in several.items())
    return column


class Fetcher:
    """Runs the queries of a profile on a source."""

    def __init__(self, source: Source, profile: Profile) -> None:
        self.source = source
        self.profile = profile

    def statements(self, name: str, variable: str, terms: Sequence[Term] | None) -> list[Statement]:
        """The answer to one query, for some terms or for all. A profile may lack the query."""
        query = self.profile.queries.get(name)
        if query is None:
            return []
        if terms is None:
            return self.source.statements(query)
        if not terms or self._is_unused(query):
            return []
        return [
            statement
            for start in range(0, len(terms), _MOST_VALUES)
            for statement in self.source.statements(
                query, {variable: terms[start : start + _MOST_VALUES]}
            )
        ]

    def column(self, name: str, variable: str, terms: Sequence[Term] | None) -> Column:
        return as_column(self.statements(name, variable, terms))

    def forms(self, iris: Iterable[str]) -> list[Term]:
        """The `http` and `https` forms of these IRIs that occur, so as to ask for no other."""
        found: set[Term] = set()
        left: set[Term] = set(map(named_node, twins(iris)))
        for place in ("subjects", "objects"):
            if left := left - found:
                rows = self.source.select(probe(place), {"iri": sorted(left, key=str)})
                found.update(row["iri"] for row in rows)
        return sorted(found, key=str)

    def likely_forms(self, iris: Iterable[str]) -> list[Term]:
        """`forms`, for a sample: when the first IRIs keep to one scheme, all are taken to."""
        keys = sorted(set(map(identity, iris)), key=shuffled)
        tried = self.forms(keys[:_TRIED_FORMS])
        secure = {str(term).startswith("<https:") for term in tried}
        if len(secure) != 1:
            return self.forms(keys)
        prefix = "https:" if secure.pop() else "http:"
        others = keys[_TRIED_FORMS:]
        return [*tried, *(named_node(re.sub("^http:", prefix, key)) for key in others)]

    def _is_unused(self, query: Query) -> bool:
        """One look-up for each property saves one for each term, but not a journey to a server."""
        properties = () if self.source.is_remote else value_properties(query)
        return bool(properties) and not any(
            self.source.ask(probe("used", property=one)) for one in properties
        )

    def first(self, name: str, variable: str, rows: int) -> set[str]:
        """The IRIs that a variable takes in the first rows of a query, in the store's own order."""
        if name not in self.profile.queries:
            return set()
        query = probe("first", self.profile.queries[name], limit=rows, wanted=ox.Variable(variable))
        terms = (row.get(variable) for row in self.source.select(query))
        return {term.value for term in terms if isinstance(term, ox.NamedNode)}

    def each(self, task: Callable[[_Item], _Result], items: Sequence[_Item]) -> Iterator[_Result]:
        """The result of a task for each item. An endpoint is asked one thing at a time."""
        if self.source.is_remote:
            yield from map(task, items)
            return
        pool = ThreadPoolExecutor(_LOCAL_THREADS)
        try:
            yield from pool.map(task, items)
        finally:
            pool.shutdown(cancel_futures=True)
