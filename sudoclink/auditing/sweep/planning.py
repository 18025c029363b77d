"""Cuts an indexed catalogue into blocks, and packs them into tasks."""

from collections.abc import Iterator

import numpy as np

from sudoclink.arrays import Ints, batches, distinct, spans, whole_totals
from sudoclink.auditing.judging import TASK_SIZE
from sudoclink.auditing.sweep.index import Index
from sudoclink.auditing.sweep.parcels import Outline, Parcel
from sudoclink.blocking.holders import block_holders
from sudoclink.blocking.options import BlockingOptions

_BYTES_LIKE_A_LINK = 4000
"""A document with hundreds of authors weighs as much as several links."""


class _Grouped:
    """Positions by label."""

    def __init__(self, labels: Ints, size: int) -> None:
        self._order = np.argsort(labels, kind="stable")
        self.sizes = np.bincount(labels, minlength=size)
        self._starts = np.cumsum(self.sizes) - self.sizes

    def of(self, labels: Ints) -> Ints:
        return self._order[spans(self._starts[labels], self.sizes[labels])[1]]


class Plan:
    """The tasks do not depend on the workers, so the findings always come in one order."""

    def __init__(self, index: Index, options: BlockingOptions) -> None:
        self._index = index
        weights = np.bincount(index.link_holder, minlength=len(index.names))
        self._found = found = block_holders(index.names, weights, options)
        count, link_block = int(found.labels.max(initial=-1)) + 1, found.labels[index.link_holder]
        self._holders, self._links = _Grouped(found.labels, count), _Grouped(link_block, count)
        self._authorities = np.bincount(found.labels[: len(index.iris)], minlength=count)
        self._blocks = np.flatnonzero((self._authorities > 0) & (self._links.sizes > 0))
        bulk = 1 + index.documents.shelf.sizes[index.link_document] // _BYTES_LIKE_A_LINK
        self._costs = whole_totals(link_block, bulk, count)[self._blocks]
        self.blocks = len(self._blocks)
        self.links = int(self._links.sizes[self._blocks].sum())

    def parcels(self) -> Iterator[Parcel]:
        return (self._parcel(self._blocks[cut]) for cut in batches(self._costs, TASK_SIZE))

    def _parcel(self, blocks: Ints) -> Parcel:
        index, found = self._index, self._found
        holders, links = self._holders.of(blocks), self._links.of(blocks)
        people = holders[holders < len(index.iris)]
        authorities, cited, _ = index.authorities.take(index.record[people])
        documents, keys, traits = index.documents.take(distinct(index.link_document[links]))
        members, outlines, start = holders.tolist(), [], 0
        sizes = self._holders.sizes[blocks].tolist(), self._authorities[blocks].tolist()
        for size, known in zip(*sizes, strict=True):
            first, unlinked = members[start], members[start + known : start + size]
            names = [index.names[holder] for holder in unlinked]
            outlines.append(Outline(index.iris[first], known, names, not found.unexamined[first]))
            start += size
        return Parcel(
            outlines,
            authorities,
            documents,
            keys,
            traits,
            frozenset(index.iris[holder] for holder in people[found.separated[people]].tolist()),
            index.rarity.only(np.concatenate([keys, cited])),
            len(links),
        )
