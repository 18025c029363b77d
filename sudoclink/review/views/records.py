"""Documents and authorities for the page."""

from collections.abc import Sequence
from dataclasses import asdict

from sudoclink.catalogue.model import Authority, Document
from sudoclink.identity.side_by_side import side_by_side
from sudoclink.review.session import Session
from sudoclink.review.views import View
from sudoclink.verdict.symbolic import bare_name

_TITLES_LISTED = 6


def records_view(session: Session, document: str, authorities: Sequence[str]) -> View:
    """What the catalogue says of the document and the people that a finding is about."""
    reader = session.names.reader
    documents = reader.for_documents([document]).documents if document else {}
    catalogue = reader.for_authorities(authorities)
    people = {}
    for iri in filter(catalogue.authorities.__contains__, authorities):
        works = [
            work
            for work in catalogue.documents.values()
            if work.iri != document and any(one.authority == iri for one in work.contributions)
        ]
        works.sort(key=lambda work: (work.date is None, work.date or (), work.title))
        step = max(1, len(works) / _TITLES_LISTED)
        spread = [works[int(rank * step)] for rank in range(min(len(works), _TITLES_LISTED))]
        people[iri] = authority_view(catalogue.authorities[iri]) | {
            "documents": len(works),
            "titles": [(work.date, work.title) for work in spread],
        }
    return {"document": next(map(_document_view, documents.values()), None), "authorities": people}


def comparison_view(session: Session, left: str, right: str) -> View:
    return asdict(side_by_side(session.source, left, right))


def authority_view(authority: Authority) -> View:
    return {
        "iri": authority.iri,
        "heading": authority.heading,
        "name": bare_name(authority.heading),
        "birth": authority.birth,
        "death": authority.death,
        "notes": authority.notes,
        "biography": authority.biography,
    }


def _document_view(document: Document) -> View:
    return {
        "iri": document.iri,
        "title": document.title,
        "responsibility": document.responsibility,
        "date": document.date,
        "is_thesis": document.is_thesis,
        "contributors": [
            {
                "name": one.name,
                "role": one.role_code,
                "search": one.authority and bare_name(one.name),
            }
            for one in document.contributions
        ],
        "fields": {
            "subjects": document.subjects,
            "domains": document.domains,
            "series": document.series,
            "publishers": document.publishers,
            "institutions": document.institutions,
            "languages": document.languages,
            "identifiers": document.identifiers,
        },
    }
