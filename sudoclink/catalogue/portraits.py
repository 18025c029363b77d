"""What tells a person from namesakes at a glance."""

from collections import Counter
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from sudoclink.catalogue.model import Authority, Document
from sudoclink.text.editions import is_about_a_copy
from sudoclink.text.titles import is_generic, title_key
from sudoclink.text.values import Years

DOCUMENTS_READ = 200
_LONGEST_FIELD = 45
_USUAL_LIFE = 100


class Portrait(NamedTuple):
    heading: str
    birth: Years | None
    death: Years | None
    active: tuple[int, int] | None
    """The first and last years of the person's documents."""
    field: str
    title: str


class Person(NamedTuple):
    authority: Authority
    documents: list[Document]
    """By date. Of a very prolific person, an even sample."""
    unread: int

    def portrait(self, doubted: Collection[str] = ()) -> Portrait:
        """The `doubted` documents may be a namesake's, so they do not speak for this person."""
        who = self.authority
        own = [one for one in self.documents if one.iri not in doubted] or self.documents
        dates = [
            one.date for one in own if one.date and one.date[1] - one.date[0] < _USUAL_LIFE - 1
        ]
        active = (min(d[0] for d in dates), max(d[1] for d in dates)) if dates else None
        subjects = Counter(topic for one in own for topic in topics(one))

        def typicality(one: Document) -> tuple[bool, int, int]:
            usual = max(map(subjects.__getitem__, topics(one)), default=0)
            return not is_generic(title_key(one.title)), usual, -len(one.title)

        typical = max((one for one in own if one.title), key=typicality, default=None)
        brief = [text for text in who.biography if len(text) <= _LONGEST_FIELD]
        field = next(iter([*brief, *dict(subjects.most_common(1)), *who.biography]), "")
        if len(field) > _LONGEST_FIELD:
            field = field[:_LONGEST_FIELD].rsplit(" ", 1)[0] + "…"
        title = typical.title if typical else next(iter(who.notes), "")
        return Portrait(
            who.heading, who.birth, who.death, None if self.unread else active, field, title
        )


def topics(document: Document) -> tuple[str, ...]:
    """Subject headings without their subdivisions."""
    return _topics(document.subjects)


@lru_cache(maxsize=1 << 13)
def _topics(subjects: tuple[str, ...]) -> tuple[str, ...]:
    headings = (one for one in subjects if "://" not in one and not is_about_a_copy(one))
    return tuple(sorted({heading.partition("--")[0].strip(" .") for heading in headings} - {""}))
