"""The traits of a document: what two documents by one person tend to have in common.

A trait is a 63-bit key: its kind, then a hash of its text. Arrays of keys are counted and
compared with no dictionary, and mean the same in every process.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from hashlib import blake2b
from typing import NamedTuple
from zlib import crc32

from sudoclink.text.editions import is_about_a_copy
from sudoclink.text.folding import words
from sudoclink.text.names import parse_name
from sudoclink.text.titles import STOP_WORDS
from sudoclink.text.values import Citation, PersonName


class Kind(NamedTuple):
    label: str
    """Its measures are named after it."""
    attribute: str
    """The attribute of contextual entities that it comes from."""
    likeness: float = 1e-3
    """Its weight when works are compared as wholes."""
    clustering: float = 0.0


CO_CONTRIBUTOR = Kind("co-contributor", "coContributor", 1.0, 0.5)
CO_CONTRIBUTOR_INITIAL = Kind("co-contributor-initial", "coContributor", 0.6, 0.3)
TITLE_WORD = Kind("title-word", "titleKey", 1.2, 0.5)
TITLE_PHRASE = Kind("title-phrase", "titleKey", 0.5, 0.3)
SUBJECT = Kind("subject", "subject", 0.5, 0.3)
DEWEY = Kind("dewey", "domain", 1.0, 0.2)
SERIES = Kind("series", "series", 1.0, 0.1)
PUBLISHER = Kind("publisher", "publisher", 0.5, 0.1)
INSTITUTION = Kind("institution", "institutionKey", 1.0, 0.2)
ROLE = Kind("role", "role")
LANGUAGE = Kind("language", "language")
KINDS = (
    *(CO_CONTRIBUTOR, CO_CONTRIBUTOR_INITIAL, TITLE_WORD, TITLE_PHRASE, SUBJECT, DEWEY),
    *(SERIES, PUBLISHER, INSTITUTION, ROLE, LANGUAGE),
)

HASH_BITS = 58
Keys = tuple[int, ...]
_PREFIXES = {kind.label: number << HASH_BITS for number, kind in enumerate(KINDS)}

MAX_WORDS = 80
# Cutting words short is a crude stemmer, but one that needs no language.
_STEM_LENGTH = 6
_ONE_LETTER = str.maketrans("vjy", "uii")
_DOUBLED = re.compile(r"([a-z])\1")
_DEWEY_DEPTHS = (1, 2, 3, 5)

# Rarity would discount these anyway, but a small catalogue cannot show that they are common.
_STOP_WORDS = STOP_WORDS | frozenset(
    words("""
    their into about between through towards via are was how what new that this which wherein
    whereby being his her our your who all not upon will may can has had have been were they them
    there those such other than then when where whom whose also but two using based some under over
    avec sans ses son leur leurs entre chez vers est qui que quelques propos einer bei delle dei per
    con una para por van een voor study studies essay essays introduction contribution etude etudes
    essai essais these theses ecrits academiques actes congres tome vol volume part partie edition
    """)
)
_UNKNOWN_PUBLISHER = re.compile(r"^(s ?n|s ?ed|s ?l|sine nomine|l auteur)$|inconnu|not identified")
_PUBLISHER_NOISE = frozenset(
    words("ed edition editions editeur impr verlag publishers de du des la le les l d the")
)
_CITED_NAME = re.compile(r"(?:[A-ZÀ-Þ][\w'’-]*\.?[ -]?){2,4}")


def trait(kind: Kind, text: str) -> int:
    digest = int.from_bytes(blake2b(text.encode(), digest_size=8).digest())
    return _PREFIXES[kind.label] | digest >> (64 - HASH_BITS)


def _is_telling(word: str) -> bool:
    return len(word) > 2 and word not in _STOP_WORDS and word[0] > "9"


def _stem(word: str) -> str:
    """Old and new spellings give one stem: “diuine” and “divine”, “sinnes” and “sin”."""
    plain = _DOUBLED.sub(r"\1", word.replace("vv", "w").translate(_ONE_LETTER))
    return plain.removesuffix("s").removesuffix("e")[:_STEM_LENGTH]


def telling_words(text: str) -> list[str]:
    return list(filter(_is_telling, words(text)))[:MAX_WORDS]


@lru_cache(maxsize=1 << 17)
def word_trait(word: str) -> int:
    """0 for a word that tells nothing."""
    if not _is_telling(word):
        return 0
    return trait(TITLE_WORD, _stem(word))


@lru_cache(maxsize=1 << 17)
def name_traits(written: str) -> Keys:
    """By name and not by authority, since a co-contributor's own link may be wrong."""
    name = parse_name(written)
    if name is None or not name.given:
        return ()
    family = "".join(name.family)
    return (
        trait(CO_CONTRIBUTOR, f"{family} {''.join(name.given)}"),
        trait(CO_CONTRIBUTOR_INITIAL, f"{family} {name.given[0][0]}"),
    )


@lru_cache(maxsize=1 << 12)
def name_words(names: tuple[PersonName, ...]) -> Keys:
    """All namesakes have their name in common, so in a title it is no trait."""
    return tuple({word_trait(word) for name in names for word in (*name.family, *name.given)} - {0})


EVERY_NAME = len(KINDS) << HASH_BITS
"""Its count is that of the catalogue's distinct names. The keys after it are parts of names."""


def name_parts(name: PersonName) -> tuple[int, int]:
    """Keys for the surname and for the first forename, which count names and not documents."""
    family, given = crc32("".join(name.family).encode()), crc32("".join(name.given[:1]).encode())
    return EVERY_NAME | 1 << 32 | family, EVERY_NAME | 2 << 32 | given


@lru_cache(maxsize=1 << 16)
def subject_traits(heading: str) -> Keys:
    if heading.startswith(("http:", "https:", "urn:")):
        return (trait(SUBJECT, heading),)
    if is_about_a_copy(heading):
        return ()
    parts = [telling_words(part) for part in heading.split("--")]
    return (
        *(trait(SUBJECT, " ".join(part)) for part in parts if part),
        *(word_trait(word) for part in parts for word in part),
    )


@lru_cache(maxsize=1 << 14)
def dewey_traits(number: str) -> Keys:
    digits = number.replace(".", "")
    # Trailing zeros only pad a broad class: 600 says no more than 6.
    precise = max(len(digits.rstrip("0")), 1)
    return tuple(trait(DEWEY, digits[:depth]) for depth in _DEWEY_DEPTHS if depth <= precise)


def _label_traits(kind: Kind, label: str) -> Keys:
    """A series, a publisher or an institution, without its numbering."""
    kept = [word for word in words(label) if not word.isdigit()]
    if kind is PUBLISHER:
        if _UNKNOWN_PUBLISHER.search(" ".join(kept)):
            return ()
        kept = [word for word in kept if word not in _PUBLISHER_NOISE]
    return (trait(kind, " ".join(kept)),) if kept else ()


def _labels(kind: Kind) -> Callable[[str], Keys]:
    return lru_cache(maxsize=1 << 15)(lambda label: _label_traits(kind, label))


def _codes(kind: Kind) -> Callable[[str], Keys]:
    return lru_cache(maxsize=1 << 10)(lambda code: (trait(kind, code),))


role_traits = _codes(ROLE)


def word_traits(text: str) -> Keys:
    return tuple(map(word_trait, telling_words(text)))


DESCRIPTION: dict[str, Callable[[str], Keys]] = {
    "languages": _codes(LANGUAGE),
    "subjects": subject_traits,
    "domains": dewey_traits,
    "series": _labels(SERIES),
    "publishers": _labels(PUBLISHER),
    "institutions": _labels(INSTITUTION),
}
"""For each field of a document but its title and people, the traits of one of its values."""


def cited_names(citation: Citation, own_surnames: frozenset[str]) -> list[str]:
    """The other people in the statement of responsibility of a cited document."""
    found = _CITED_NAME.findall(citation.responsibility)
    return [written.strip() for written in found if own_surnames.isdisjoint(words(written))]
