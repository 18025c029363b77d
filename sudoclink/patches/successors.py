"""Who survives a set of merges, which may form chains."""

from collections import defaultdict
from collections.abc import Iterable

from sudoclink.namespaces import SAME_AS
from sudoclink.terms import Link


class Successors:
    def __init__(self, denied: Iterable[Link]) -> None:
        self._survivor: dict[str, str] = {}
        self._absorbed: defaultdict[str, list[str]] = defaultdict(list)
        self._distinct: defaultdict[str, set[str]] = defaultdict(set)
        for link in denied:
            if link.predicate == SAME_AS:
                self._distinct[link.subject].add(link.object)

    def __getitem__(self, record: str) -> str:
        return self._survivor.get(record, record)

    def __contains__(self, record: str) -> bool:
        return record in self._survivor

    def merge(self, duplicate: str, kept: str) -> bool:
        """Join two records, unless that would join two whose merge was rejected."""
        loser, winner = self[duplicate], self[kept]
        if loser == winner:
            return True
        members = [loser, *self._absorbed[loser]]
        if any(self[other] == winner for member in members for other in self._distinct[member]):
            return False
        self._survivor.update(dict.fromkeys(members, winner))
        self._absorbed[winner] += members
        del self._absorbed[loser]
        return True

    def merged(self) -> dict[str, str]:
        """The final successor of each record that is merged away."""
        return dict(sorted(self._survivor.items()))
