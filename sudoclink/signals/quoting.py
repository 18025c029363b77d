"""From a trait back to the catalogue's own words for it."""

import re
from collections.abc import Callable
from functools import lru_cache

from sudoclink.catalogue.model import ContextualEntity
from sudoclink.findings.wording import COMMA, QUOTED, joined
from sudoclink.signals import traits
from sudoclink.terms import Text
from sudoclink.text.code_names import language_name, role_name
from sudoclink.text.dewey_names import dewey_name

_WORD = re.compile(r"[^\W\d_]+")
_NAMED: dict[traits.Kind, Callable[[str], Text]] = {
    traits.DEWEY: dewey_name,
    traits.LANGUAGE: language_name,
    traits.ROLE: role_name,
}
_FIELDS = {
    traits.SERIES: "series",
    traits.PUBLISHER: "publishers",
    traits.INSTITUTION: "institutions",
    traits.LANGUAGE: "languages",
}


@lru_cache(maxsize=1 << 12)
def in_words(kind: traits.Kind, values: tuple[str, ...]) -> Text:
    """Codes by their names, and anything else between quotation marks."""
    name = _NAMED.get(kind)
    return joined([name(value) if name else QUOTED(value=value) for value in values], COMMA)


_word_keys = lru_cache(maxsize=1 << 14)(traits.word_traits)


@lru_cache(maxsize=1 << 12)
def _classes(number: str) -> dict[int, str]:
    """A broad class is quoted as such, and not by the finer number that only one side has."""
    digits = number.replace(".", "")
    starts = (digits[:depth] for depth in range(1, len(digits) + 1))
    return {
        traits.trait(traits.DEWEY, start): f"{start[:3]}.{start[3:]}".rstrip(".")
        for start in starts
    }


def sources_of(entity: ContextualEntity, kind: traits.Kind) -> dict[int, str]:
    """For each trait of this kind, the very words that it came from, and no more of them."""
    document = entity.document
    headings = [subject for subject in document.subjects if "://" not in subject]
    if kind == traits.TITLE_WORD:
        written = _WORD.findall(" ".join((*headings, document.responsibility, document.title)))
        named = traits.name_words(entity.names)
        return {key: word for word in written for key in _word_keys(word) if key not in named}
    if kind == traits.SUBJECT:
        parts = (part.strip() for subject in document.subjects for part in subject.split("--"))
        return {keys[0]: part for part in parts if (keys := traits.subject_traits(part))}
    if kind == traits.DEWEY:
        return {key: start for one in document.domains for key, start in _classes(one).items()}
    if kind == traits.ROLE:
        return dict.fromkeys(traits.role_traits(role := entity.contribution.role_code), role)
    if kind == traits.CO_CONTRIBUTOR:
        names = (person.name for person in entity.co_contributions())
        return {key: name for name in names for key in traits.name_traits(name)}
    keys_of = traits.DESCRIPTION[field := _FIELDS[kind]]
    return {key: value for value in getattr(document, field) for key in keys_of(value)}
