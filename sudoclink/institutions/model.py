"""Institutions and their units, as found in a set of affiliation strings."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property


@dataclass(frozen=True, slots=True)
class KnownInstitution:
    """An entry of a registry such as ROR."""

    identifier: str
    names: tuple[str, ...]
    """The preferred name first."""
    acronyms: tuple[str, ...] = ()
    town: str = ""
    country: str = ""
    """An ISO 3166 code, or empty."""


@dataclass(frozen=True, slots=True)
class Unit:
    """A top-level institution, or a part of one."""

    iri: str
    name: str
    other_names: tuple[str, ...] = ()
    parents: tuple[str, ...] = ()
    """Empty for a top-level institution. A joint unit has several."""
    institutions: tuple[str, ...] = ()
    """The top-level institutions that it is, or is part of."""
    known: KnownInstitution | None = None


@dataclass(frozen=True)
class Institutions:
    units: Mapping[str, Unit]
    """By IRI."""
    placed: Mapping[str, tuple[str, ...]]
    """For each string, the narrowest units that it names. Empty if it names no institution."""
    counts: Mapping[str, int]
    """How often each string occurs."""
    documents: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For each string of a catalogue, the documents that bear it."""

    def institutions_of(self, text: str) -> tuple[str, ...]:
        """The IRIs of the top-level institutions that one of the strings names."""
        tops = {top for iri in self.placed[text] for top in self.units[iri].institutions}
        return tuple(sorted(tops))

    def children(self, parent: Unit | None = None) -> list[Unit]:
        """The direct units, or else the top-level institutions, with the most mentioned first."""
        return self._children.get(parent.iri if parent else None, [])

    @cached_property
    def mentions(self) -> Counter[str]:
        """By IRI, how many mentions name a unit or any part of it."""
        totals: Counter[str] = Counter()
        for text, iris in self.placed.items():
            reached, front = set(iris), set(iris)
            while front := {up for iri in front for up in self.units[iri].parents} - reached:
                reached |= front
            for iri in reached:
                totals[iri] += self.counts[text]
        return totals

    @cached_property
    def _children(self) -> dict[str | None, list[Unit]]:
        children: defaultdict[str | None, list[Unit]] = defaultdict(list)
        for unit in sorted(self.units.values(), key=lambda u: (-self.mentions[u.iri], u.name)):
            for parent in unit.parents or (None,):
                children[parent].append(unit)
        return children
