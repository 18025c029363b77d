"""Who is on each document: people, linked or only named, and organisations."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from sudoclink.arrays import Ints, bounds_of, distinct, ints, owners, pack, unpack
from sudoclink.catalogue.answers import Cell, gathered
from sudoclink.catalogue.model import Contribution
from sudoclink.columns import Column
from sudoclink.terms import Link
from sudoclink.text.codes import GENERIC_ROLE, is_relator, role_code
from sudoclink.text.folding import fold, tidy
from sudoclink.text.names import parse_name

_CORPORATE_ROLES = frozenset({"dgg", "his", "isb"})
_CORPORATE_WORD = re.compile(
    r"\b(?:universi[td]\w+|institut\w*|laborato[ir]\w+|associa[tz]ion\w*|societ[aey]|gesellschaft|"
    r"collaboration|consortium|committee|commission|ministry|ministere|ministerium|department|"
    r"departement|academ[iy]e?|akademie|foundation|fondation|stiftung|library|bibliothe(?:k|que)|"
    r"museum|musee|hochschule|ecole|faculte|corporation|organi[sz]ation|council|verlag|gmbh|inc|ltd)\b"
)


def is_corporate_role(role: str, declared: Mapping[str, str]) -> bool:
    return role_code(role, declared) in _CORPORATE_ROLES


def is_corporate_name(name: str) -> bool:
    return _CORPORATE_WORD.search(fold(name.partition("(")[0])) is not None


def named_contribution(role: str, written: str, roles: Mapping[str, str]) -> Contribution | str:
    """A person, the name of an organisation, or nothing for `Anonymous`."""
    name, code = tidy(written), role_code(role, roles)
    if code in _CORPORATE_ROLES or is_corporate_name(name):
        return name
    return Contribution(role, code, "", name) if parse_name(name) else ""


class Contributors(NamedTuple):
    credits: Column[Contribution]
    """Document after document, each link once however many triples state it."""
    bounds: Ints
    bodies: Column[Cell]
    """By document: the names of its organisations."""

    @classmethod
    def of(
        cls, iris: Column[str], document: Ints, agents: Column[Contribution | str]
    ) -> "Contributors":
        """From the document and the agent of each statement. An agent in text is a body."""
        is_person = agents.array(lambda agent: isinstance(agent, Contribution))
        is_body = agents.array(bool) & ~is_person
        bodies = gathered(
            document[is_body], agents.take(np.flatnonzero(is_body)).map(str), len(iris)
        )
        people: Column[Contribution] = agents.take(np.flatnonzero(is_person))  # type: ignore[assignment]
        credits, bounds = _in_order(document[is_person], people, len(iris))
        return cls(*_without_copies(iris, credits, bounds), bodies)

    def names_on(self, document: int) -> list[str]:
        codes = self.credits.codes[self.bounds[document] : self.bounds[document + 1]]
        return [self.credits.values[code].name for code in codes.tolist()]


def _in_order(
    document: Ints, people: Column[Contribution], size: int
) -> tuple[Column[Contribution], Ints]:
    people = people.compact()
    order = sorted(range(len(people.values)), key=people.values.__getitem__)
    document, rank = unpack(distinct(pack(document, np.argsort(ints(order))[people.codes])))
    ordered = Column(rank, [people.values[code] for code in order])
    return ordered, bounds_of(np.bincount(document, minlength=size))


def _without_copies(
    iris: Column[str], credits: Column[Contribution], bounds: Ints
) -> tuple[Column[Contribution], Ints]:
    """Only the few documents that credit someone twice need a closer look."""
    document = owners(bounds)
    signatures = np.sort(pack(document, credits.map(attrgetter("authority", "name")).codes))
    twice = distinct(unpack(signatures[1:][np.diff(signatures) == 0])[0])
    if not len(twice):
        return credits, bounds
    merged = [
        _merge_copies(iris[row], credits[bounds[row] : bounds[row + 1]]) for row in twice.tolist()
    ]
    kept = np.flatnonzero(~np.isin(document, twice))
    document = np.append(document[kept], np.repeat(twice, list(map(len, merged))))
    return _in_order(document, Column.of(chain(credits.take(kept), *merged)), len(iris))


def _merge_copies(document: str, people: list[Contribution]) -> list[Contribution]:
    by_person = defaultdict(list)
    for contribution in sorted(set(people)):
        by_person[contribution.authority, contribution.name].append(contribution)
    return [one for copies in by_person.values() for one in _distinct_roles(document, copies)]


def _distinct_roles(document: str, copies: list[Contribution]) -> Iterable[Contribution]:
    """A relator says what `dct:creator` or a local code only repeats, and a role beats none."""
    leading = (
        [copy for copy in copies if is_relator(copy.role)]
        or [copy for copy in copies if copy.role_code != GENERIC_ROLE]
        or copies
    )
    groups: dict[str, list[Contribution]] = {copy.role_code: [] for copy in leading}
    for copy in (*leading, *(copy for copy in copies if copy not in leading)):
        groups.get(copy.role_code, groups[leading[0].role_code]).append(copy)
    for first, *others in groups.values():
        if others and first.authority:
            triples = (
                copy.asserted or (Link(document, copy.role, copy.authority),)
                for copy in (first, *others)
            )
            yield first._replace(asserted=tuple(triple for (triple,) in triples))
        else:
            yield first
