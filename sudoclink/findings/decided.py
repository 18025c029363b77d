"""What librarians have settled, in the form that an audit obeys."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sudoclink.terms import Link


@dataclass(frozen=True, slots=True)
class Decided:
    confirmed: frozenset[Link] = frozenset()
    """Triples known to be true: confirmed links, accepted proposals, the targets of moves."""
    refuted: frozenset[Link] = frozenset()
    """Triples known to be false: rejected proposals, and links moved or judged wrong."""
    moved: Mapping[Link, str] = field(default_factory=dict)
    """For a refuted link, the resource that it should point at instead."""


NOTHING_DECIDED = Decided()
