"""Titles, freed of what cataloguing rules add to them."""

import re
from collections.abc import Iterable, Iterator
from itertools import compress, count, islice

from sudoclink.text.folding import tidy, words
from sudoclink.text.names import parse_name

ARTICLES = frozenset(
    "the a an le la les l un une der die das ein eine el los las il lo gli het".split()
)
STOP_WORDS = ARTICLES | frozenset(
    "of and in on for to with from by at as or is its s de du des d et en au aux dans sur pour par "
    "ou und von zu zur zum im den dem mit fur uber aus y e di del della da".split()
)
"""Words of English, French, German, Spanish and Italian that say nothing of a subject."""

_GENERIC_WORDS = frozenset(
    """
    abstracts acknowledgements acknowledgments addendum afterword announcement annual anthology
    appendix article articles author authors autobiography bibliography biography book books chair
    chairs collected column comment commentary comments complete concluding conclusion conclusions
    contents correction corrections correspondence corrigendum diary discussion editor editorial
    editors errata erratum essays foreword front guest index interview introduction issue letter
    letters matter memoirs message news note notes obituary opening overview panel papers plays
    poems poetry preface proceedings remarks reply report response review reviews selected short
    special stories summary title untitled volume vol welcome works writings
    actes annuel anthologie autobiographie avant avertissement bibliographie choisies choisis choix
    completes complet compte contes correspondance ecrits entretien entretiens essais hommage
    journal lettre lettres melanges memoires nouvelles oeuvre oeuvres poemes poesie poesies
    postface presentation propos rapport rendu rendus romans sans sommaire souvenirs textes
    theatre titre tome
    aufsatze ausgewahlte band bericht briefe briefwechsel dramen einfuhrung einleitung erinnerungen
    erzahlungen festschrift gedichte geleitwort gesammelte jahresbericht nachruf nachwort ohne
    rezension samtliche schriften tagebucher titel vorwort werke
    obras completas poemas poesias cartas opere scritti lettere opera omnia
    i ii iii iv v vi
    """.split()
)
_EMPTY_WORDS = _GENERIC_WORDS | STOP_WORDS
_SORTING_MARK = re.compile(
    rf"(^|\b(?i:{'|'.join(sorted(ARTICLES))}|des|du|de)(?: |['’] ?))@(?=\w)"
    r"|^(?:<<|¬)(\w{1,4}['’]? ?)(?:>>|¬)"
)
_MATERIAL = re.compile(
    r"\s*\[(?:texte|ressource|enregistrement|images? |musique|document |multim[ée]dia|microf|"
    r"electronic|sound rec|video|computer file|text\]|elektronische|tonträger|mikrof|"
    r"bildtonträger|musikdruck|thèse\])[^\[\]]{0,40}\]?",
    re.IGNORECASE,
)
OMISSION = " ..."
_OMISSION = re.compile(r"\.\.\.|\. \. \.|…")
_CLOSING = " ./:;,=…"
_SLASH = re.compile(r"\s/\s?|/\s")
_MOST_SLASHES = 50
_CREDIT = re.compile(
    r"\[?(?:par|by|von|por|door|sous la dir\w*|[ée]d(?:\.|ited|it[ée])|hrsg|herausgegeben|"
    r"textes?|di(?= [A-Z])|dir\.|trad|transl|ill(?:\.|ustr)|photogr|réd|présenté|publi?[.é]|"
    r"compiled|a cura|bearb)"
    r"(?:\b|(?<=\.)|(?<=ustr)|(?<=trad)|(?<=transl))"
)
_NAME_WORD = r"(?:[^\W\d_a-z][^\W\d_A-Z]++|[^\W\d_a-z]\.)"
# Outside ASCII, one run of letters may be a whole name. Trying every way to cut it would not end.
_UNSPACED_NAME = r"(?>[^\W\d_a-z][^\W\d_A-Z]+?[^\W\d_a-zA-Z][^\W\d_A-Z]+)"
_NAMED = re.compile(
    rf"\[?(?:{_NAME_WORD}(?:[ -]?(?:[a-z]{{1,3}}[ '])?{_NAME_WORD}){{1,4}}|{_UNSPACED_NAME})\]?"
    r"(?: [A-Z]{2,})?(?:\s*[,;.\[]|\s(?:et|and|und)\s|$)"
)
_SUBTITLE_MARK = re.compile(r"[-:=;–—]")
_SUBTITLE = re.compile(r"\s?:\s|\s[=;]\s|\s[-–—]+\s")


def split_title(text: str, people: Iterable[str] = ()) -> tuple[str, str]:
    """The title with its subtitle, and the statement of responsibility.

    A slash may belong to the title, as in `J / psi decays`. So what follows it must read like a
    credit, or name one of `people`, the contributors.
    """
    responsibility = ""
    if "/" in text:
        surnames = {name.family[-1] for name in map(parse_name, people) if name}
        for slash in islice(_SLASH.finditer(text), _MOST_SLASHES):
            rest = text[slash.end() :].strip()
            spaced = len(slash[0]) == len(" / ")
            padded = spaced and text[: slash.start()].endswith(" ")
            named = not surnames.isdisjoint(words(rest.partition(" / ")[0]))
            credited = any(map(_CREDIT.match, rest.split(" ; ", 2)[:2]))
            if padded or named or credited or (spaced and _NAMED.match(rest)):
                text, responsibility = text[: slash.start()], tidy(rest)
                break
    return clean_title(text), responsibility


def clean_title(text: str) -> str:
    """The title without sorting marks, material designations or closing punctuation.

    A closing mark of omission stays, since it says that the title goes on.
    """
    text = tidy(text)
    if "@" in text or text.startswith(("<<", "¬")):
        text = _SORTING_MARK.sub(lambda mark: mark[1] or mark[2] or "", text)
    if "[" in text:
        text = _MATERIAL.sub("", text)
    bare = text.replace(", : ", " : ").rstrip(_CLOSING).strip()
    if bare and not text.endswith(bare) and _OMISSION.search(text, len(text.rstrip(_CLOSING))):
        return bare + OMISSION
    return bare


def title_parts(title: str) -> list[str]:
    """The title proper, then each subtitle or parallel title."""
    return _SUBTITLE.split(title, maxsplit=8) if _SUBTITLE_MARK.search(title) else [title]


def may_have_parts(titles: Iterable[str]) -> Iterator[int]:
    """The positions of some titles, among them all that are more than a title proper."""
    return compress(count(), map(_SUBTITLE_MARK.search, titles))


def main_title(title: str) -> str:
    """The title proper: what comes before a subtitle or a parallel title."""
    return title_parts(title)[0]


def title_key(title: str) -> str:
    """The folded words of a title without its leading article, to compare titles by."""
    found = words(title)
    if len(found) > 1 and found[0] in ARTICLES:
        del found[0]
    return " ".join(found)


def is_generic(title: str) -> bool:
    """Whether unrelated documents commonly bear this title, as `Editorial` or `Œuvres`."""
    first = title.partition(" ")[0]
    if first.isascii() and first.isalpha() and first.lower() not in _EMPTY_WORDS:
        return False
    return all(word in _EMPTY_WORDS or word.isdigit() for word in words(title))
