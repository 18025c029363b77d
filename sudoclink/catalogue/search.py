"""Finds the authorities and the documents that bear one name, without reading the others."""

import re

import pyoxigraph as ox

from sudoclink.catalogue.columns import Fetcher, Statement
from sudoclink.catalogue.model import PersonName
from sudoclink.catalogue.names import SHORTEST_WITH_SLIP, compatible, parse_name, spellings
from sudoclink.catalogue.probes import probe, with_constants
from sudoclink.catalogue.profiles import NAME_ATTRIBUTES
from sudoclink.catalogue.text import is_latin, tidy, words
from sudoclink.errors import InputError

_LETTERS_MATCHED = 8
_EDGE = "[^A-Za-z]"
_ACCENTED = "[^ -%'-~]"
"""A character or a byte outside ASCII, as engines differ; or the `&` of an HTML entity."""
_LIGATURES = ("ss", "ae", "oe", "th", "ij")
_MATCHES_NOTHING = "^$"


def find_name(fetcher: Fetcher, text: str) -> tuple[set[str], set[str]]:
    """The authorities with a compatible name, and the documents that bear one unlinked."""
    name = parse_name(text)
    if name is None:
        raise InputError(f'{text!r} is not a person\'s name. Write it as "Surname, Forename".')
    queries = fetcher.profile.queries
    latin, typed = ox.Literal(surname_pattern(name)), ox.Literal(_as_typed(text, name))

    def bearers(attribute: str) -> set[str]:
        bearer = ox.Variable("document" if attribute == "unlinked" else "authority")
        query = probe("named", queries[attribute], bearer=bearer, latin=latin, typed=typed)
        return _compatible_subjects(fetcher.source.statements(query), name)

    scanned = ("unlinked",) if "search" in queries else ("unlinked", *NAME_ATTRIBUTES)
    attributes = [attribute for attribute in scanned if attribute in queries]
    found = dict(zip(attributes, fetcher.each(bearers, attributes), strict=True))
    documents = found.pop("unlinked", set())
    if "search" in queries:
        return _search_index(fetcher, text, name), documents
    return set().union(*found.values()), documents


def _search_index(fetcher: Fetcher, text: str, name: PersonName) -> set[str]:
    """Asks the profile's own search, which can use the text index of a store."""
    surname = ox.Literal(" ".join(_surname_as_typed(text, name)) or " ".join(name.family))
    query = with_constants(fetcher.profile.queries["search"], surname=surname)
    candidates = sorted({iri for iri, _, _ in fetcher.source.statements(query) if iri[:2] != "_:"})
    forms = [
        row for key in NAME_ATTRIBUTES for row in fetcher.statements(key, "authority", candidates)
    ]
    return _compatible_subjects(forms, name)


def _compatible_subjects(statements: list[Statement], name: PersonName) -> set[str]:
    return {
        subject
        for subject, _, form in statements
        if not subject.startswith("_:") and (other := parse_name(form)) and compatible(name, other)
    }


def surname_pattern(name: PersonName) -> str:
    """A regular expression for every Latin spelling of a compatible surname, and a few more."""
    joined = "".join(name.family)
    if not joined.isascii():
        return _MATCHES_NOTHING
    whole = {name.family[0], name.family[-1], *spellings(name)}
    for cut in range(2, len(name.family)):
        whole |= {"".join(name.family[:cut]), "".join(name.family[-cut:])}
    patterns = [_spelling(_letters(word)) for word in sorted(whole)]
    if len(joined) >= SHORTEST_WITH_SLIP - 1:
        letters = _letters(joined)
        for at in range(1, min(len(letters), _LETTERS_MATCHED)):
            before, after = letters[:at], letters[at + 1 :]
            patterns.append(_spelling([*before, f"([A-Za-z]?{_EDGE}{{0,5}}){{2}}", *after]))
            if after:
                patterns.append(_spelling([*before, after[0], letters[at], *after[1:]]))
    return f"(^|{_EDGE})({'|'.join(patterns)})"


def _letters(word: str) -> list[str]:
    """A pattern for each letter, with any accent, and any mark, hyphen or space after it."""
    patterns = []
    for at, letter in enumerate(word):
        optional = "?" if at and word[at - 1 : at + 1] in _LIGATURES else ""
        patterns.append(f"([{letter}{letter.upper()}]|{_ACCENTED}){optional}{_EDGE}{{0,5}}")
    return patterns


def _spelling(letters: list[str]) -> str:
    ending = f"({_EDGE}|$)" if len(letters) <= _LETTERS_MATCHED else ""
    return "".join(letters[:_LETTERS_MATCHED]) + ending


def _surname_as_typed(text: str, name: PersonName) -> list[str]:
    pieces = re.split(r"[\s,()-]+", tidy(text))
    return [piece for piece in pieces if "".join(words(piece)) in name.family]


def _as_typed(text: str, name: PersonName) -> str:
    """The surname as given, when it is in another script."""
    typed = _surname_as_typed(text, name) or name.family
    foreign = [re.sub(r"[!-~]", ".", word) for word in typed if not is_latin(word)]
    forms = {form for word in foreign for form in (word, word.title(), word.upper())}
    return "|".join(sorted(forms)) or _MATCHES_NOTHING
