"""The source notes of an authority, and the documents that they cite."""

import re
from functools import lru_cache
from itertools import accumulate

from rapidfuzz.distance import Levenshtein

from sudoclink.catalogue.dates import parse_years
from sudoclink.catalogue.model import Citation, Document
from sudoclink.catalogue.names import parse_name
from sudoclink.catalogue.text import tidy, words
from sudoclink.catalogue.titles import STOP_WORDS, clean_title, is_generic, title_key, title_parts

_DISTINCTIVE_WORDS = 4
"""A title with this many meaningful words is the same work, whatever the edition's year."""
_SAME_TITLE = 0.92
_DEPOSIT_DELAY = 1
"""The years by which a note and a record may date one edition differently."""

_YEAR = r"(?:DL |cop\. ?|impr\. |[c©] ?)?\[?(?:1[4-9]|20)(?:\d\d|\d[.X?-]|[.X-]{2})\??\]?"
_URL = re.compile(r"(?:https?://|www\.)\S+")
_VISIT = re.compile(
    r"[(\[]?\b(?:consultée?s?|viewed|accessed|visited|abgerufen|stand:)\s[^;)\]]{0,30}?\d{4}"
    r"(?:-\d\d){0,2}[)\]]?|\(?\b\d{4}-\d\d-\d\d\b\)?",
    re.IGNORECASE,
)
_BETWEEN_CITATIONS = re.compile(r"(?<=[\s\[c]\d{4})\]?(?:\.\s+(?:-\s+)?|\s+[;-]\s+|;\s+)(?=\D)")
_DATED = re.compile(rf"(?:,|\.? -|\.\.\.)\s*({_YEAR}(?:-\d{{4}})?)(?=\s*(?:$|[:.,;(\[]))")
_SENTENCE_END = re.compile(r"(?<=[^\W\d_]{4})\.\s+(?:-\s+)?(?=[^\W\d_a-z])")
_OWNER = re.compile(
    r"^(?:His|Her|Their|Author's) (?=[A-Z])"
    r"|^[A-Z][\w'-]+(?: [\w'-]+){0,2}, [A-Z][\w. -]{0,30}?(?:\S| <[^<>]*>): "
)
_REFERENCE = re.compile(
    r"(?:internet|wikip[eé]dia|wikidata|viaf|isni|orcid|idref|gnd|bnf?|lc|lcna\w*|oclc|ww|gdel|"
    r"who'?s who|canadiana|site (?:web|internet|de|du|personnel)|web ?site|homepage|linkedin|"
    r"e-?mail|courriel|phone call|catalogue (?:bnf|général)|library of congress|"
    r"informations? (?:fournie|communiquée|donnée|trouvée|from)s?)\b",
    re.IGNORECASE,
)
_LOOKED_UP = re.compile(r"[^,]{1,40}, \d{4}-(?:0\d|1[0-2])\b")
_CREDIT_SEPARATOR = re.compile(r"[,;&]|\s(?:et|and|und)\s")
_PERSON = re.compile(r"[^\W\d_a-z][\w.'-]*\s(?:[a-z]{1,3}\s)?([^\W\d_a-z][\w'-]+)[\s.\]]*$")


def parse_note(note: str) -> tuple[Citation, ...]:
    """The documents that a note cites. Web pages and reference works are left out."""
    citations = []
    for piece in _BETWEEN_CITATIONS.split(tidy(note)):
        for passage in _passages(piece):
            citation = _parse_citation(passage)
            if citation and citation not in citations:
                citations.append(citation)
    return tuple(citations)


def _passages(piece: str) -> list[str]:
    """Cuts `A / Smith. B / Smith`, where no year closes the first citation."""
    passages = [""]
    for sentence in _SENTENCE_END.split(piece):
        if " / " in sentence and (" / " in passages[-1] or _URL.search(passages[-1])):
            passages.append(sentence)
        else:
            passages[-1] += f". {sentence}" if passages[-1] else sentence
    return passages


def _parse_citation(passage: str) -> Citation | None:
    online = _URL.search(passage) is not None
    passage = _VISIT.sub("", _URL.sub("", passage)).strip(" ,;.-")
    title, slash, responsibility = passage.partition(" / ")
    dated = _DATED.search(responsibility if slash else title)
    if slash:
        responsibility = responsibility[: dated.start()] if dated else responsibility
    elif (
        online or passage.startswith("(") or _REFERENCE.match(passage) or _LOOKED_UP.match(passage)
    ):
        return None
    elif dated:
        title = title[: dated.start()]
    title = clean_title(_OWNER.sub("", title).rstrip("*. "))
    if not any(map(str.isalpha, title)) or not (slash or dated or len(words(title)) > 2):
        return None
    return Citation(title, responsibility.strip(" ,;."), parse_years(dated[1]) if dated else None)


def cites(citation: Citation, document: Document) -> bool:
    """Whether the citation describes this document, or another edition of it."""
    shared = _shared_title(citation.title, document.title)
    if not shared:
        return False
    team = _same_team(citation, document)
    if team is False:
        return False
    if is_generic(shared):
        return _same_year(citation, document) is True
    meaningful = sum(word not in STOP_WORDS for word in shared.split())
    return meaningful >= _DISTINCTIVE_WORDS or team or _same_year(citation, document) is not False


@lru_cache(maxsize=1 << 14)
def _keys(title: str) -> tuple[str, ...]:
    """The key of the title proper, then with each further subtitle."""
    return tuple(map(title_key, accumulate(title_parts(title), "{} {}".format)))


def _shared_title(cited: str, title: str) -> str:
    """The words on which two titles agree, when one is the other, perhaps cut short."""
    shorter, longer = sorted((_keys(cited), _keys(title)), key=lambda keys: len(keys[-1]))
    short, long = shorter[-1], longer[-1]
    if not short or any(_alike(short, start) for start in longer):
        return short
    if short.count(" ") >= _DISTINCTIVE_WORDS - 1 and _alike(short, long[: len(short)]):
        return short
    distinctive = sum(word not in STOP_WORDS for word in shorter[0].split()) >= _DISTINCTIVE_WORDS
    return shorter[0] if distinctive and _alike(shorter[0], longer[0]) else ""


def _alike(first: str, second: str) -> bool:
    return Levenshtein.normalized_similarity(first, second, score_cutoff=_SAME_TITLE) > 0


def _same_year(citation: Citation, document: Document) -> bool | None:
    if not citation.date or not document.date:
        return None
    gap = max(citation.date.first - document.date.last, document.date.first - citation.date.last)
    return gap <= _DEPOSIT_DELAY


def _same_team(citation: Citation, document: Document) -> bool | None:
    """True when two people are on both; False when each side has someone that the other lacks.

    One shared surname proves nothing: it is the name whose link is in question.
    """
    names = (parse_name(contribution.name) for contribution in document.contributions)
    people = {name.family[-1] for name in names if name} | _credited(document.responsibility)
    credit = set(words(citation.responsibility))
    if len(people & credit) > 1:
        return True
    known = {word for person in document.contributions for word in words(person.name)}
    known.update(words(" ".join((document.responsibility, *document.institutions))))
    if people - credit and _credited(citation.responsibility) - known:
        return False
    return None


def _credited(responsibility: str) -> set[str]:
    """The surnames in a statement of responsibility."""
    found = map(_PERSON.search, _CREDIT_SEPARATOR.split(responsibility[:1000]))
    return {word for person in found if person for word in words(person[1])[-1:]}
