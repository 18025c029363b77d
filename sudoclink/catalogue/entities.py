"""Contextual entities: each link, seen with its document."""

from collections.abc import Iterator, Mapping

from sudoclink.catalogue.model import Authority, Catalogue, ContextualEntity, Document
from sudoclink.catalogue.names import parse_name
from sudoclink.catalogue.sources import cites


def contextual_entities(catalogue: Catalogue, *, unlinked: bool = False) -> list[ContextualEntity]:
    """One entity for each link, and for each unlinked name if asked, in document order."""
    return [
        entity
        for document in catalogue.documents.values()
        for entity in document_entities(document, catalogue.authorities, unlinked=unlinked)
    ]


def document_entities(
    document: Document, authorities: Mapping[str, Authority], *, unlinked: bool = False
) -> Iterator[ContextualEntity]:
    """The entities of one document. A link to an undescribed authority has no names."""
    for contribution in document.contributions:
        if not contribution.authority:
            if unlinked and (name := parse_name(contribution.name)):
                yield ContextualEntity(document, contribution, (name,))
        elif (authority := authorities.get(contribution.authority)) is None:
            yield ContextualEntity(document, contribution, ())
        elif authority.citations and any(cites(cited, document) for cited in authority.citations):
            yield ContextualEntity(document, contribution, authority.names, True, authority.birth)
        else:
            yield ContextualEntity(document, contribution, authority.names)
