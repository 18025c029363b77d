"""The traits of a document: what two documents by one person tend to have in common.

A trait is a string whose first character gives its kind, so that one table counts them all.
"""

import re
from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise
from zlib import crc32

from sudoclink.catalogue.model import Citation, ContextualEntity, Contribution, Document
from sudoclink.catalogue.names import parse_name
from sudoclink.catalogue.text import words
from sudoclink.catalogue.titles import is_generic


class Kind(StrEnum):
    CO_CONTRIBUTOR = "a"
    CO_CONTRIBUTOR_INITIAL = "b"
    TITLE_WORD = "c"
    TITLE_PHRASE = "d"
    SUBJECT = "e"
    DEWEY = "f"
    SERIES = "g"
    PUBLISHER = "h"
    INSTITUTION = "i"
    ROLE = "j"
    LANGUAGE = "k"

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", "-")


KINDS = tuple(Kind)

MAX_CO_CONTRIBUTORS = 50
_MAX_WORDS = 80
_LONGEST_GENERIC_TITLE = 3
# Cutting words short is a crude stemmer, but one that needs no language.
_STEM_LENGTH = 6
_DEWEY_DEPTHS = (1, 2, 3, 5)

# Rarity would discount these anyway, but a small catalogue cannot show that they are common.
_STOP_WORDS = frozenset(
    words("""
    the and for from with its their into about between through towards via are was how what new
    using based some under over les des une dans pour par sur avec sans aux ses son leur leurs entre
    chez vers est qui que quelques propos der die das und von den dem ein eine einer zur zum mit
    fur uber aus bei del della delle dei per con los las una para por het van een voor
    study studies essay essays introduction contribution etude etudes essai essais these theses
    ecrits academiques actes congres tome vol volume part partie edition
    """)
)
_UNKNOWN_PUBLISHER = re.compile(r"^(s ?n|s ?ed|s ?l|sine nomine|l auteur)$|inconnu|not identified")
_PUBLISHER_NOISE = frozenset(
    words("ed edition editions editeur impr verlag publishers de du des la le les l d the")
)
_CITED_NAME = re.compile(r"(?:[A-ZÀ-Þ][\w'’-]*\.?[ -]?){2,4}")


def stem(word: str) -> str:
    return word.removesuffix("s")[:_STEM_LENGTH]


def telling_words(text: str) -> list[str]:
    return [
        word for word in words(text) if len(word) > 2 and word not in _STOP_WORDS and word[0] > "9"
    ][:_MAX_WORDS]


def title_traits(title: str) -> list[str]:
    stems = [stem(word) for word in telling_words(title)]
    if len(stems) <= _LONGEST_GENERIC_TITLE and is_generic(title):
        return []
    return ["c" + word for word in stems] + [f"d{left} {right}" for left, right in pairwise(stems)]


@lru_cache(maxsize=1 << 16)
def name_traits(written: str) -> tuple[str, ...]:
    """By name and not by authority, since a co-contributor's own link may be wrong."""
    name = parse_name(written)
    if name is None or not name.given:
        return ()
    family = "".join(name.family)
    return f"a{family} {''.join(name.given)}", f"b{family} {name.given[0][0]}"


@lru_cache(maxsize=1 << 16)
def subject_traits(heading: str) -> tuple[str, ...]:
    if heading.startswith(("http:", "https:", "urn:")):
        return ("e" + heading,)
    parts = [telling_words(part) for part in heading.split("--")]
    return (
        *("e" + " ".join(part) for part in parts if part),
        *("c" + stem(word) for part in parts for word in part),
    )


@lru_cache(maxsize=1 << 14)
def dewey_traits(number: str) -> tuple[str, ...]:
    digits = number.replace(".", "")
    # Trailing zeros only pad a broad class: 600 says no more than 6.
    precise = max(len(digits.rstrip("0")), 1)
    return tuple("f" + digits[:depth] for depth in _DEWEY_DEPTHS if depth <= precise)


@lru_cache(maxsize=1 << 16)
def label_traits(kind: Kind, label: str) -> tuple[str, ...]:
    """A series, a publisher or an institution, without its numbering."""
    kept = [word for word in words(label) if not word.isdigit()]
    if kind is Kind.PUBLISHER:
        if _UNKNOWN_PUBLISHER.search(" ".join(kept)):
            return ()
        kept = [word for word in kept if word not in _PUBLISHER_NOISE]
    return (kind + " ".join(kept),) if kept else ()


def _people_traits(people: Iterable[Contribution]) -> Iterator[str]:
    names = [person.name for person in people]
    if len(names) > MAX_CO_CONTRIBUTORS:
        # Sampling by hash keeps the same people from each paper of a large collaboration.
        names = sorted(names, key=lambda name: crc32(name.encode()))[:MAX_CO_CONTRIBUTORS]
    for name in names:
        yield from name_traits(name)


def _description_traits(document: Document) -> list[str]:
    found = title_traits(document.title)
    for heading in document.subjects:
        found += subject_traits(heading)
    for number in document.domains:
        found += dewey_traits(number)
    for label in document.series:
        found += label_traits(Kind.SERIES, label)
    for label in document.publishers:
        found += label_traits(Kind.PUBLISHER, label)
    for label in document.institutions:
        found += label_traits(Kind.INSTITUTION, label)
    for code in document.languages:
        found.append("k" + code)
    return found


def document_traits(document: Document) -> set[str]:
    """Everything that any entity of this document could show."""
    found = set(_description_traits(document))
    found.update(_people_traits(document.contributions))
    found.update("j" + person.role_code for person in document.contributions)
    return found


def entity_traits(entity: ContextualEntity) -> set[str]:
    found = set(_description_traits(entity.document))
    found.update(_people_traits(entity.co_contributions()))
    found.add("j" + entity.contribution.role_code)
    return found


def citation_traits(citation: Citation, own_surnames: frozenset[str]) -> set[str]:
    """A cited document speaks for its authority even when the catalogue does not hold it."""
    found = set(title_traits(citation.title))
    for written in _CITED_NAME.findall(citation.responsibility):
        if own_surnames.isdisjoint(words(written)):
            found.update(name_traits(written.strip()))
    return found


def trait_sources(entity: ContextualEntity) -> dict[str, str]:
    """For each trait of an entity, the catalogue text that it came from."""
    document = entity.document
    found = {"j" + entity.contribution.role_code: entity.contribution.role_code}
    found |= {"k" + code: code for code in document.languages}
    for person in entity.co_contributions():
        found |= dict.fromkeys(name_traits(person.name), person.name)
    for heading in document.subjects:
        found |= dict.fromkeys(subject_traits(heading), heading)
    for number in document.domains:
        found |= dict.fromkeys(dewey_traits(number), number)
    for kind, labels in (
        (Kind.SERIES, document.series),
        (Kind.PUBLISHER, document.publishers),
        (Kind.INSTITUTION, document.institutions),
    ):
        found |= {trait: label for label in labels for trait in label_traits(kind, label)}
    for written in re.findall(r"[^\W\d_]+", document.title):
        found |= {"c" + stem(word): written for word in telling_words(written)}
    return found
