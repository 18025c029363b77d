"""A quick search for duplicates among the documents that an audit has in hand."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from sudoclink.catalogue.model import Authority, Document
from sudoclink.record_matching.context import title_context
from sudoclink.record_matching.record import parse_record
from sudoclink.record_matching.verification import Pair, Verification, ordered
from sudoclink.text.titles import main_title, may_have_parts, title_key

_KEY_LENGTH = 32
_WINDOW = 4
"""How many of the next records with its key each one is compared with."""


def title_start(title: str, key: str) -> str:
    """What records must share to be compared. `key` is that of the whole title."""
    main = main_title(title)
    return (key if main == title else title_key(main))[:_KEY_LENGTH]


def title_starts(titles: Sequence[str], keys: Iterable[str]) -> list[str]:
    starts = [key[:_KEY_LENGTH] for key in keys]
    for at in may_have_parts(titles):
        starts[at] = title_start(titles[at], starts[at])
    return starts


def duplicate_groups(
    documents: Sequence[Document], authorities: Mapping[str, Authority] | None = None
) -> list[list[int]]:
    """The positions of the documents that are probably one, for each group of two or more.

    Only records whose titles begin alike, or that share an identifier, are verified. The
    documents must be distinct, and `authorities` lends their contributors' variant names.
    """
    if len(documents) < 2:
        return []
    buckets: dict[str, list[int]] = defaultdict(list)
    for position, document in enumerate(documents):
        buckets[title_start(document.title, title_key(document.title))].append(position)
        for identifier in document.identifiers:
            buckets[identifier].append(position)
    shared = [bucket for key, bucket in buckets.items() if len(bucket) > 1 and key]
    if not shared:
        return []
    candidates = [(bucket, list(_pairs(bucket, documents))) for bucket in shared]
    involved = {position for bucket, pairs in candidates if pairs for position in bucket}
    if not involved:
        return []
    positions = sorted(involved, key=lambda position: documents[position].iri)
    number = {position: rank for rank, position in enumerate(positions)}
    records = {number[p]: parse_record(documents[p], authorities or {}) for p in positions}
    pairs = {ordered(number[a], number[b]) for _, found in candidates for a, b in found}
    groups = Verification(records, title_context(records.values())).groups(pairs)
    return sorted(sorted(positions[rank] for rank in group) for group in groups)


def _pairs(bucket: list[int], documents: Sequence[Document]) -> Iterator[Pair]:
    def sort_key(position: int) -> tuple[object, ...]:
        document = documents[position]
        people = sorted(person.name for person in document.contributions)
        return document.date or (), document.title.lower(), people, document.iri

    bucket = sorted(bucket, key=sort_key)
    for place, first in enumerate(bucket):
        for second in bucket[place + 1 : place + 1 + _WINDOW]:
            one, other = documents[first].date, documents[second].date
            if one is None or other is None or other.first - one.last <= 1:
                yield first, second
