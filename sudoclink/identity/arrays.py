"""Idioms on groups and sparse matrices that the package shares."""

import numpy as np
from scipy.sparse import csr_array

from sudoclink.arrays import Floats, Ints, batches


def group_sizes(keys: Ints) -> Ints:
    """For each key, how often it occurs."""
    _, group, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    return sizes[group]


def ranks(group: Ints, score: Floats) -> Ints:
    """Each item's place in its group, from 0 for the best score. Ties keep their order."""
    order = np.lexsort((-score, group))
    ordered = group[order]
    result = np.empty(len(group), dtype=np.int64)
    result[order] = np.arange(len(group)) - np.searchsorted(ordered, ordered)
    return result


def incidence(rows: Ints, columns: Ints, shape: tuple[int, int]) -> csr_array:
    """A matrix with a 1 at each of the given places."""
    places = (rows.astype(np.int32), columns.astype(np.int32))
    return ones(csr_array((np.ones(len(rows), dtype=np.float32), places), shape=shape))


def ones(matrix: csr_array) -> csr_array:
    """Set every stored entry to 1, in place."""
    matrix.sum_duplicates()
    matrix.data[:] = 1
    return matrix


def row_sizes(matrix: csr_array) -> Ints:
    return np.diff(matrix.indptr).astype(np.int64)


def row_products(left: csr_array, right: csr_array, first: Ints, second: Ints) -> Floats:
    """The dot product of row `first[i]` of one matrix and row `second[i]` of the other."""
    result = np.zeros(len(first))
    cost = row_sizes(left)[first] + row_sizes(right)[second]
    for part in batches(cost, 4_000_000):
        result[part] = left[first[part]].multiply(right[second[part]]).sum(axis=1)
    return result


def logistic(log_odds: Floats) -> Floats:
    result: Floats = 1 / (1 + np.exp(-np.clip(log_odds, -60, 60)))
    return result
