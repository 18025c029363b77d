"""The unit of work of an audit."""

from typing import NamedTuple

from sudoclink.catalogue.model import Authority, ContextualEntity


class Block(NamedTuple):
    """Namesakes: their authorities, their links, and the unlinked names that could be theirs."""

    entities: tuple[ContextualEntity, ...]
    authorities: tuple[Authority, ...]
    """Every authority that an entity links to, and those with no link."""
