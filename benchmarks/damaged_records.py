"""Give records the faults of old catalogues and careless imports."""

import random
from collections.abc import Callable, Collection
from string import ascii_lowercase

from pyoxigraph import Literal, Quad, Store, Triple

TITLE = "http://purl.org/dc/elements/1.1/title"
_DATE = "http://purl.org/dc/elements/1.1/date"
_VENUE = "http://purl.org/dc/terms/isPartOf"
_AUTHOR = "http://id.loc.gov/vocabulary/relators/aut"
_NAME = "http://xmlns.com/foaf/0.1/name"

Rewrite = Callable[[str, random.Random], str]
Damage = tuple[str, Rewrite | None]
"""A predicate, and what becomes of its values. Without a function, they are dropped."""


def _replacing(letters: str, others: str) -> Rewrite:
    def rewrite(text: str, rng: random.Random) -> str:
        places = [place for place, letter in enumerate(text) if letter in letters]
        if not places:
            return text
        place = rng.choice(places)
        return text[:place] + rng.choice(others.replace(text[place], "")) + text[place + 1 :]

    return rewrite


def _initials(name: str, _rng: random.Random) -> str:
    *forenames, surname = name.split()
    return " ".join([*(f"{forename[0]}." for forename in forenames), surname])


def _shortened(title: str, _rng: random.Random) -> str:
    return title if len(title) <= 40 else title[:40].rpartition(" ")[0] + " ..."


def _without_a_word(title: str, rng: random.Random) -> str:
    words = title.split()
    if len(words) > 3:
        del words[rng.randrange(len(words))]
    return " ".join(words)


DAMAGE: dict[str, Damage] = {
    "no year": (_DATE, None),
    "no venue": (_VENUE, None),
    "no authors": (_AUTHOR, None),
    "initials for forenames": (_NAME, _initials),
    "a wrong letter in each name": (_NAME, _replacing(ascii_lowercase, ascii_lowercase)),
    "a wrong letter in the title": (TITLE, _replacing(ascii_lowercase, ascii_lowercase)),
    "an `i` or `l` of the title misread": (TITLE, _replacing("ilI", "il1")),
    "a vowel of the title lost to an encoding": (TITLE, _replacing("aeiou", "?\ufffd")),
    "the title cut at 40 characters": (TITLE, lambda title, _rng: title[:40]),
    "the title cut before a word, with `...`": (TITLE, _shortened),
    "a word of the title left out": (TITLE, _without_a_word),
}


def damaged(triples: Collection[Triple], records: set[str], damage: Damage) -> Store:
    predicate, rewrite = damage
    authors = (t for t in triples if t.predicate.value == _AUTHOR)
    subjects = records | {t.object.value for t in authors if t.subject.value in records}
    store, rng = Store(), random.Random(0)
    for subject, verb, value in triples:
        if verb.value != predicate or subject.value not in subjects:
            store.add(Quad(subject, verb, value))
        elif rewrite:
            store.add(Quad(subject, verb, Literal(rewrite(value.value, rng))))
    return store
