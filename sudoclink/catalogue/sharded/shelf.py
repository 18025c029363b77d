"""Numbered records in a spool."""

from functools import cached_property

import numpy as np

from sudoclink.arrays import Ints
from sudoclink.catalogue.sharded.spool import Spool


class Shelf:
    """Read it only after the last `add`."""

    def __init__(self, spool: Spool) -> None:
        self._spool, self.count = spool, 0
        self._parts = [np.zeros((0, 2), np.int64)]

    def add(self, data: bytes, sizes: Ints) -> None:
        """Records of these sizes, end to end."""
        starts = self._spool.write(data) + np.cumsum(sizes) - sizes
        self._parts.append(np.column_stack([starts, sizes]))
        self.count += len(sizes)

    @cached_property
    def _places(self) -> Ints:
        places, self._parts = np.concatenate(self._parts), []
        return places

    @property
    def sizes(self) -> Ints:
        return self._places[:, 1]

    def take(self, numbers: Ints) -> list[bytes]:
        return self._spool.read(zip(*self._places[numbers].T.tolist(), strict=True))
