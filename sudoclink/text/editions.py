"""What a title or a subject tells of when a text was written, whenever it was printed."""

import re
from collections.abc import Iterable
from functools import lru_cache

from sudoclink.text.folding import words

_OF_LATER_EDITIONS = frozenset(
    """
    works writings letters correspondence papers notebooks diary diaries journals memoirs poems
    remains selected selections collected complete anthology edited translated annotated abridged
    facsimile reprint reprinted posthumous unpublished manuscript manuscripts edition reader
    oeuvres ecrits lettres correspondance carnets memoires choisis choisies completes inedit inedits
    inedites edite editee etabli traduit traduite traduction annote presente presentes simile
    reimpression posthume posthumes manuscrit manuscrits
    werke schriften briefe briefwechsel tagebucher nachlass ausgewahlte gesammelte samtliche
    herausgegeben hrsg ubersetzt ubertragen faksimile nachdruck ausgabe
    obras escritos cartas epistolario completas escogidas edicion traduccion traducido facsimil
    opere scritti lettere carteggio inediti cura tradotto traduzione edizione ristampa anastatica
    werken geschriften brieven verzamelde nagelaten bezorgd vertaald uitgave herdruk opera omnia
    """.split()
)
_YEAR = r"(?<![\d.,-])(1[0-9]\d\d|20[0-2]\d)(?![\d,.]?\d)"
_PERSON = re.compile(rf"^[^,]+, [^,]+,(?:[^,\d]*,)* ?{_YEAR}\??-|^[^,(]+, [^(]+\({_YEAR}\??-")
_EVENT = re.compile(rf"(?:[,(]|--) ?{_YEAR}")
_CENTURY = re.compile(
    r"\b(1\d|2[01])(?:th|st|e|ème|\.|de|ste) (?:century|si[eè]cle|jahrhundert|eeuw)"
    r"|\b(?:siglo|sec\.) (1\d|2[01])\b",
    re.IGNORECASE,
)
_OF_AGE = 15
_LONGEST_HEADING = 300
_FORETOLD = re.compile(
    r"fiction|forecast|prophec|romans?\b|prévision|early works|ouvrages avant", re.IGNORECASE
)
_OF_A_COPY = re.compile(
    r",.*--[\s-]*(?:autograph|bookplate|ownership|(?:presentation )?inscription|stamp|provenance"
    r"|ms\. notes|marginalia|former owner|donor|ex.libris|ancien possesseur|vorbesitz(?:er)?)"
    r"(?:\.?$| from | to | \()",
    re.IGNORECASE,
)


def is_about_a_copy(subject: str) -> bool:
    """A heading for whoever owned or signed one copy. It says nothing of the text."""
    return "--" in subject and bool(_OF_A_COPY.search(subject[:_LONGEST_HEADING]))


def suggests_later_edition(*texts: str) -> bool:
    """Whether a title or a statement of responsibility speaks of editing or translating."""
    return any(not _OF_LATER_EDITIONS.isdisjoint(words(text)) for text in texts)


@lru_cache(maxsize=1 << 16)
def _subject_year(subject: str) -> int | None:
    if is_about_a_copy(subject):
        return None
    if person := _PERSON.match(subject):
        return int(person[1] or person[2]) + _OF_AGE
    if _FORETOLD.search(subject):
        return None
    years = [int(year) for year in _EVENT.findall(subject)[:1]]
    years += ((int(found[1] or found[2]) - 1) * 100 for found in _CENTURY.finditer(subject))
    return max(years, default=None)


def written_after(subjects: Iterable[str]) -> int | None:
    """A text is no older than the last person, event or period that it is about."""
    return max(filter(None, map(_subject_year, subjects)), default=None)
