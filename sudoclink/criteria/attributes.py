"""What a criterion's query can know about a contextual entity: its `ce:` attributes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
import pyoxigraph as ox

from sudoclink.arrays import (
    CHUNK,
    Flags,
    Ints,
    batches,
    bounds_of,
    distinct,
    ints,
    pack,
    spread,
    unpack,
)
from sudoclink.catalogue.entities import Entities
from sudoclink.catalogue.model import ContextualEntity, Contribution, Document
from sudoclink.columns import Column
from sudoclink.criteria.model import CE, Pattern
from sudoclink.namespaces import RDF, XSD
from sudoclink.text.affiliations import top_level_keys
from sudoclink.text.folding import fold
from sudoclink.text.names import parse_name
from sudoclink.text.titles import is_generic
from sudoclink.text.values import PersonName, Years

CROWD = 64
"""Past this many contributors, a document's entities share one list of them."""
ENTITY_CLASS = "ContextualEntity"

Object = ox.NamedNode | ox.BlankNode | ox.Literal


class Crowd:
    """The people on a document that has very many, listed only when they are needed."""

    def __init__(self, document: Document) -> None:
        self._document = document

    @cached_property
    def people(self) -> frozenset[str]:
        return frozenset(map(_person, self._document.contributions))

    def triples(self) -> Iterator[ox.Triple]:
        """The people stated once on the document, which is linear where co-contributors are not."""
        document, contributor = _resource(self._document.iri), ox.NamedNode(CE + "contributor")
        if not isinstance(document, ox.Literal):
            yield from (ox.Triple(document, contributor, _resource(p)) for p in sorted(self.people))


class Others:
    """Everyone in a crowd but one, without a copy of the crowd."""

    def __init__(self, crowd: Crowd, own: str) -> None:
        self.crowd = crowd
        self.own = own

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self.crowd.people - {self.own}))


Values = tuple[str, ...] | Others
"""The distinct values of one attribute, as IRIs or lexical forms."""


def _person(contribution: Contribution) -> str:
    return contribution.authority or fold(contribution.name)


def _of_others(entities: Entities, people: Ints, told: Column[str], rows: Ints) -> list[Values]:
    """For some entities, what the credits of the other people on the document are `told` by."""
    bounds, document = entities.documents.bounds, entities.document[rows]
    position, credit = spread(bounds[document], bounds[document + 1])
    others = people[credit] != people[entities.credit[rows]][position]
    order = sorted(range(len(told.values)), key=told.values.__getitem__)
    rank = np.argsort(ints(order))[told.codes[credit[others]]]
    position, rank = unpack(distinct(pack(position[others], rank)))
    texts = tuple(Column(ints(order)[rank], told.values))
    cuts = bounds_of(np.bincount(position, minlength=len(rows))).tolist()
    return [texts[start:stop] for start, stop in pairwise(cuts)]


def _co_contributors(entities: Entities) -> Column[Values]:
    sizes = np.diff(entities.documents.bounds)[entities.document]
    few, many = np.flatnonzero((sizes > 1) & (sizes <= CROWD)), np.flatnonzero(sizes > CROWD)
    crowds = {entities.document[row]: Crowd(entities.document_of(row)) for row in many.tolist()}
    people = entities.documents.credits.map(_person)
    listed = _of_others(entities, people.codes, people, few)
    listed += (
        Others(crowds[entities.document[r]], _person(entities.contributions[r])) for r in many
    )
    alone = Column[Values](np.zeros(len(sizes), np.int64), [()])
    return alone.replacing(np.append(few, many), listed)


def _co_contributor_roles(entities: Entities) -> Column[Values]:
    roles = entities.documents.credits.map(attrgetter("role_code"))
    sizes = np.diff(entities.documents.bounds)[entities.document]
    parts = (np.arange(part.start, part.stop) for part in batches(sizes, CHUNK))
    people = entities.documents.credits.map(_person).codes
    return Column.of(one for rows in parts for one in _of_others(entities, people, roles, rows))


@lru_cache(maxsize=1 << 14)
def _written_names(names: tuple[PersonName, ...]) -> tuple[str, ...]:
    """Such as `gaulle, charles, de`: surname, forenames and particles."""
    return tuple(sorted({", ".join(map(" ".join, name)).rstrip(", ") for name in names}))


@lru_cache(maxsize=1 << 14)
def read_name(written: str) -> PersonName | None:
    """The name that a value of `ce:name`, or a name as catalogues write it, stands for."""
    parts = [tuple(part.split()) for part in written.split(",", 2)]
    return PersonName(*parts) if parts[0] and written == written.lower() else parse_name(written)


@lru_cache(maxsize=1 << 12)
def _interval(years: Years | None) -> tuple[str, ...]:
    return (f"{years.first}/{years.last}",) if years else ()


def _year(years: Years | None, end: int) -> tuple[str, ...]:
    return (str(years[end]),) if years else ()


def _one(value: str) -> tuple[str, ...]:
    return (value,) if value else ()


def _institution_keys(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(sorted({key for name in names for key in top_level_keys(name)}))


def _resource(value: str) -> Object:
    try:
        return ox.BlankNode(value[2:]) if value.startswith("_:") else ox.NamedNode(value)
    except ValueError:
        return ox.Literal(value)


def _typed(datatype: str) -> Callable[[str], Object]:
    iri = ox.NamedNode(XSD + datatype)
    return lambda value: ox.Literal(value, datatype=iri)


class Attribute(NamedTuple):
    read: Callable[[Entities], Column[Values]]
    term: Callable[[str], Object] = ox.Literal


_Read = Callable[[Entities], Column[Values]]


def _of_document(field: str, convert: Callable[[Any], Values] = tuple) -> _Read:
    return lambda entities: entities.column(field).map(convert)


def _of_credit(field: str) -> _Read:
    return lambda entities: entities.contributions.map(lambda own: _one(getattr(own, field)))


def _source_of(entities: Entities) -> Column[Values]:
    sources = np.flatnonzero(entities.is_source)
    cited_by = ((own.authority,) for own in entities.contributions.take(sources))
    return Column[Values](np.zeros(len(entities), np.int64), [()]).replacing(sources, cited_by)


def _title_keys(
    entities: Entities, is_ignored: Callable[[str], bool] | None = None
) -> Column[Values]:
    """Nearly all differ, so they are not numbered anew."""
    keys = entities.documents.title_keys.take(entities.document).compact()
    is_kept = keys.array(bool) & ~keys.array(is_ignored) if is_ignored else keys.array(bool)
    return Column[Values]((keys.codes + 1) * is_kept, [(), *zip(keys.values)]).compact()


_INTEGER = _typed("integer")
# The cheapest come first, which is the order that a pattern tests them in.
ATTRIBUTES = {
    "isThesis": Attribute(
        _of_document("is_thesis", lambda is_one: (str(is_one).lower(),)), _typed("boolean")
    ),
    "role": Attribute(lambda entities: entities.roles.map(_one)),
    "roleProperty": Attribute(_of_credit("role"), _resource),
    "document": Attribute(_of_document("iri", _one), _resource),
    "authority": Attribute(_of_credit("authority"), _resource),
    "sourceOf": Attribute(_source_of, _resource),
    "heading": Attribute(_of_credit("name")),
    "language": Attribute(_of_document("languages")),
    "domain": Attribute(_of_document("domains")),
    "subject": Attribute(_of_document("subjects")),
    "series": Attribute(_of_document("series")),
    "publisher": Attribute(_of_document("publishers")),
    "institution": Attribute(_of_document("institutions")),
    "identifier": Attribute(_of_document("identifiers")),
    "title": Attribute(_of_document("title", _one)),
    "years": Attribute(_of_document("date", _interval)),
    "firstYear": Attribute(_of_document("date", partial(_year, end=0)), _INTEGER),
    "lastYear": Attribute(_of_document("date", partial(_year, end=1)), _INTEGER),
    "firstBirthYear": Attribute(lambda e: e.birth.map(partial(_year, end=0)), _INTEGER),
    "lastBirthYear": Attribute(lambda e: e.birth.map(partial(_year, end=1)), _INTEGER),
    "name": Attribute(lambda entities: entities.names.map(_written_names)),
    "coContributorRole": Attribute(_co_contributor_roles),
    "coContributor": Attribute(_co_contributors, _resource),
    "titleKey": Attribute(_title_keys),
    "institutionKey": Attribute(_of_document("institutions", _institution_keys)),
}


class Attributes:
    """The attributes of a batch of entities, each read when it is first asked for."""

    def __init__(
        self, entities: Sequence[ContextualEntity], ignore_generic_titles: bool = False
    ) -> None:
        self.entities = Entities.of(entities)
        self.ignore_generic_titles = ignore_generic_titles
        self._columns: dict[str, Column[Values]] = {}

    def column(self, name: str) -> Column[Values]:
        if name not in self._columns:
            is_sifted = name == "titleKey" and self.ignore_generic_titles
            read = (
                partial(_title_keys, is_ignored=is_generic) if is_sifted else ATTRIBUTES[name].read
            )
            self._columns[name] = read(self.entities)
        return self._columns[name]

    def matching(self, pattern: Pattern) -> Flags:
        matches = np.ones(len(self.entities), np.bool_)
        for name, wanted in pattern:
            if matches.any():
                matches &= ~self.column(name).array(frozenset(wanted).isdisjoint)
        return matches

    def triples(
        self, names: Iterable[str], members: Sequence[int], nodes: Sequence[ox.NamedNode]
    ) -> Iterator[ox.Triple]:
        """Some attributes of some entities, with `nodes` as their IRIs."""
        for name in names:
            predicate = ox.NamedNode(CE + name)
            if name == ENTITY_CLASS:
                is_a = ox.NamedNode(RDF + "type")
                yield from (ox.Triple(node, is_a, predicate) for node in nodes)
                continue
            term = ATTRIBUTES[name].term
            for node, values in zip(nodes, self.column(name).take(ints(members)), strict=True):
                for value in values:
                    yield ox.Triple(node, predicate, term(value))
