"""What the other records say about a pair: which titles recur, and which venues are one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product

from sudoclink.blocking.records.record import Record

Name = tuple[str, ...]

FEWEST_WITNESSES = 5
"""Pairs of otherwise equal records that it takes to show that two names are one."""
_LEAST_SHARE = 0.25
_COMMON_TITLE = 4
"""So many unrelated people using one title make it generic."""


@dataclass(frozen=True)
class Context:
    recurring: frozenset[tuple[str, Name]] = frozenset()
    """Titles, each with a serial that it recurs in."""
    common: frozenset[str] = frozenset()
    aliases: frozenset[tuple[Name, Name]] = frozenset()
    """Two names of one venue or publisher, in both orders. A name may be paired with itself."""
    settled: frozenset[Name] = frozenset()
    """The names whose aliases are known, so that any other name is another venue."""

    def recurs(self, record: Record) -> bool:
        return any((record.title.spelling, s.words) in self.recurring for s in record.series)


def title_context(records: Iterable[Record]) -> Context:
    years: dict[tuple[str, Name, bool], Counter[int]] = defaultdict(Counter)
    teams: dict[str, list[set[str]]] = defaultdict(list)
    for record in records:
        title, date = record.title.spelling, record.document.date
        for series in record.series if date else ():
            years[title, series.words, record.is_article].update(date[:1] if date else ())
        surnames = {name.family[-1] for person in record.people for name in person.names}
        known = teams[title]
        if surnames and len(known) < _COMMON_TITLE and all(map(surnames.isdisjoint, known)):
            known.append(surnames)
    return Context(
        recurring=frozenset(key[:2] for key, counts in years.items() if _recurs(counts, key[2])),
        common=frozenset(title for title, known in teams.items() if len(known) == _COMMON_TITLE),
    )


def _recurs(years: Counter[int], is_article: bool) -> bool:
    """A book also comes back over the years, as new editions, but not twice in each."""
    repeated = sum(count > 1 for count in years.values())
    return repeated >= 3 or (is_article and (repeated >= 2 or len(years) >= 3))


def with_aliases(context: Context, twins: Iterable[tuple[Record, Record]]) -> Context:
    """Learn other names of venues and publishers from pairs that agree on all the rest."""
    together = Counter(pair for first, second in twins for pair in set(_names(first, second)))
    alone: Counter[Name] = Counter()
    for (name, _), count in together.items():
        alone[name] += count
    aliases = frozenset(
        (one, other)
        for (one, other), count in together.items()
        if count >= max(FEWEST_WITNESSES, _LEAST_SHARE * min(alone[one], alone[other]))
    )
    return Context(context.recurring, context.common, aliases, frozenset(a for a, _ in aliases))


def _names(first: Record, second: Record) -> Iterator[tuple[Name, Name]]:
    for sides in ((first.series, second.series), (first.publishers, second.publishers)):
        for one, other in product(*sides):
            yield one.words, other.words
            yield other.words, one.words
