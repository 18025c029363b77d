"""Sums of the rows of a sparse matrix under labels, which is most of what an audit computes."""

from functools import cached_property

import numpy as np
from scipy.sparse import csc_array, csr_array

from sudoclink.arrays import Flags, Floats, Ints, bounds_of, in_order, ints, runs, totals


def row_numbers(matrix: csr_array) -> Ints:
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def only(matrix: csr_array, kept: Flags, values: Floats | None = None) -> csr_array:
    """The matrix with some of its entries, and perhaps with other values."""
    entries = np.flatnonzero(kept)
    data = (matrix.data if values is None else values).take(entries)
    pointers = np.searchsorted(entries, matrix.indptr).astype(matrix.indices.dtype)
    return csr_array((data, matrix.indices.take(entries), pointers), shape=matrix.shape)


def summed_rows(labels: Ints, values: Floats, size: int, weights: Floats | None = None) -> Floats:
    """The same for a dense matrix."""
    kept = np.flatnonzero(labels >= 0)
    pointers = bounds_of(ints(labels >= 0))
    factors = np.ones(len(kept)) if weights is None else weights[kept]
    summing = csc_array((factors, labels[kept], pointers), shape=(size, len(labels)))
    return np.asarray(summing @ values)


class Pooling:
    """The cell, a label and a column, that each entry falls in. A negative label has none.

    Sorting the entries once serves any number of sums, which then line up cell by cell.
    """

    def __init__(self, rows: csr_array, labels: Ints, size: int) -> None:
        self._shape = size, rows.shape[1]
        bits = int(rows.shape[1]).bit_length()
        keys = np.repeat(labels << bits, np.diff(rows.indptr))
        keys |= rows.indices
        kept = np.flatnonzero(keys >= 0)
        order, keys = in_order(keys.take(kept))
        self._entry = kept.take(order)
        first, self._cell = runs(keys)
        keys = keys.take(first)
        self.label: Ints = keys >> bits
        self.column: Ints = keys - (self.label << bits)
        self.starts: Ints = bounds_of(np.bincount(self.label, minlength=size))

    @cached_property
    def keys(self) -> Ints:
        return self.label * self._shape[1] + self.column

    def sum(self, values: Floats) -> Floats:
        """From a value for each entry, a sum for each cell."""
        if len(self.label) == len(self._entry):
            return values.take(self._entry)
        return totals(self._cell, values.take(self._entry), len(self.label))

    def matrix(self, values: Floats) -> csr_array:
        indices, pointers = self.column.astype(np.int32), self.starts.astype(np.int32)
        return csr_array((values, indices, pointers), shape=self._shape)


def pooled(rows: csr_array, labels: Ints, size: int) -> csr_array:
    pooling = Pooling(rows, labels, size)
    return pooling.matrix(pooling.sum(rows.data))
