"""The queue: every finding to review, the most likely errors first, with filters and counts."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Annotated, Literal, NamedTuple, get_args

import numpy as np
from anyascii import anyascii
from msgspec import Meta, Struct
from numpy.typing import NDArray

from sudoclink.findings import Batch, Proposal, Verdict
from sudoclink.review.items import KINDS, Item, Key, Kind, Settled, items_to_review

PAGE_SIZE = 50

Status = Literal["open", "decided", "cleared"]
STATUSES: tuple[Status, ...] = get_args(Status)
_OPEN, _DECIDED, _CLEARED = range(3)
_VERDICTS = (Verdict.INVALID, Verdict.DOUBTFUL)
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_COLUMNS = np.dtype([("kind", "i1"), ("verdict", "i1"), ("likelihood", "f8")])


class Filters(Struct, frozen=True):
    status: Status | None = None
    kind: Kind | None = None
    verdict: Verdict | None = None
    least: Annotated[float, Meta(ge=0, le=1)] = 0.0
    """The least likelihood of an error."""
    text: Annotated[str, Meta(max_length=1000)] = ""
    offset: Annotated[int, Meta(ge=0)] = 0


class Page(NamedTuple):
    items: list[Item]
    offset: int
    total: int
    counts: dict[str, dict[str, int]]
    """For each filter, what each of its choices would give beside the other filters."""


class Revision(NamedTuple):
    cleared: int
    raised: int


class Queue:
    def __init__(self, items: Iterable[Item], labels: Mapping[str, str]) -> None:
        self._labels = labels
        self._items: list[Item] = []
        self._texts: list[str] = []
        self._positions: dict[Key, int] = {}
        self._by_subject: defaultdict[str, list[int]] = defaultdict(list)
        self._by_object: defaultdict[str, list[int]] = defaultdict(list)
        self._columns = np.empty(0, _COLUMNS)
        self._cleared: set[int] = set()
        self._settled = Settled()
        self._put(items)

    def page(self, filters: Filters) -> Page:
        columns = self._columns
        facets: dict[str, tuple[NDArray[np.int8], tuple[str, ...], str | None]] = {
            "status": (self._status, STATUSES, filters.status),
            "kind": (columns["kind"], KINDS, filters.kind),
            "verdict": (columns["verdict"], _VERDICTS, filters.verdict),
        }
        base = (columns["likelihood"] >= filters.least - 1e-9) & self._matching(filters.text)
        masks = {
            name: codes == (choices.index(chosen) if chosen in choices else -1)
            for name, (codes, choices, chosen) in facets.items()
            if chosen is not None
        }

        def kept(without: str = "") -> NDArray[np.bool_]:
            others = [mask for name, mask in masks.items() if name != without]
            return np.asarray(np.logical_and.reduce([base, *others]))

        counts = {}
        for name, (codes, choices, _) in facets.items():
            totals = np.bincount(codes[kept(name)], minlength=len(choices) + 1).tolist()
            counts[name] = {"": sum(totals), **dict(zip(map(str, choices), totals, strict=False))}
        chosen = self._order[kept()[self._order]]
        offset = min(filters.offset, max(len(chosen) - 1, 0) // PAGE_SIZE * PAGE_SIZE)
        items = [self._items[position] for position in chosen[offset : offset + PAGE_SIZE]]
        return Page(items, offset, len(chosen), counts)

    def find(self, key: Key) -> Item | None:
        return self._items[self._positions[key]] if key in self._positions else None

    def about_authority(self, authority: str) -> list[Item]:
        return [self._items[position] for position in self._by_object.get(authority, ())]

    def status(self, item: Item) -> Status:
        position = self._positions.get(item.key)
        return STATUSES[_OPEN if position is None else int(self._status[position])]

    def open_by_authority(self) -> dict[str, int]:
        """How many findings of an audit are still to review, for each authority."""
        waiting = (self._status == _OPEN).tolist()
        return {
            authority: count
            for authority, positions in self._by_object.items()
            if (count := sum(waiting[position] for position in positions))
        }

    def settle(self, settled: Settled) -> None:
        self._settled = settled
        self._status = np.full(len(self._items), _OPEN, np.int8)
        self._status[list(self._cleared)] = _CLEARED
        # A merge may have been decided in the other direction.
        for subject in {end for link in settled.by_link for end in (link.subject, link.object)}:
            for position in self._by_subject.get(subject, ()):
                if settled.about(self._items[position].finding):
                    self._status[position] = _DECIDED

    def revise(self, examined: set[str], batch: Batch) -> Revision:
        """Take in a new audit of some authorities. A decided finding keeps its old evidence."""
        before = set(np.flatnonzero(self._status == _OPEN).tolist())
        assessed = {found.link for found in batch.assessments}
        for authority in examined:
            for position in self._by_object.get(authority, ()):
                item = self._items[position]
                if isinstance(item.finding, Proposal):
                    seen = item.kind != "merge" or item.finding.link.subject in batch.labels
                else:
                    seen = item.finding.link in assessed
                if seen and self._status[position] != _DECIDED:
                    self._cleared.add(position)
        self._put(
            item
            for item in items_to_review(batch, "audit")
            if item.finding.link.object in examined and not self._settled.about(item.finding)
        )
        after = set(np.flatnonzero(self._status == _OPEN).tolist())
        return Revision(len(before - after), len(after - before))

    def _put(self, items: Iterable[Item]) -> None:
        rows = {}
        for item in items:
            position = self._positions.setdefault(item.key, len(self._items))
            link = item.finding.link
            if position == len(self._items):
                self._items.append(item)
                self._by_subject[link.subject].append(position)
                if item.job == "audit":
                    self._by_object[link.object].append(position)
            self._items[position] = item
            self._cleared.discard(position)
            verdict = _VERDICTS.index(item.verdict) if item.verdict else len(_VERDICTS)
            rows[position] = KINDS.index(item.kind), verdict, item.likelihood or 0.0
        self._columns = np.resize(self._columns, len(self._items))
        self._columns[list(rows)] = np.array(list(rows.values()), _COLUMNS)
        self._order = np.argsort(-self._columns["likelihood"], kind="stable")
        self._texts += map(self._searchable, self._items[len(self._texts) :])
        self.settle(self._settled)

    def _searchable(self, item: Item) -> str:
        subject, _, target = item.finding.link
        name = item.finding.name if isinstance(item.finding, Proposal) else ""
        labels = self._labels.get(subject, ""), self._labels.get(target, "")
        return folded(" ".join((*labels, name, subject, target)))

    def _matching(self, text: str) -> NDArray[np.bool_]:
        positions: Iterable[int] = range(len(self._items))
        words = set(folded(text).replace(",", " ").split())
        for word in words:
            positions = [position for position in positions if word in self._texts[position]]
        mask = np.full(len(self._items), not words)
        if words:
            mask[list(positions)] = True
        return mask


def folded(text: str) -> str:
    return _NOT_ASCII.sub(lambda letters: anyascii(letters[0]), text).lower()
