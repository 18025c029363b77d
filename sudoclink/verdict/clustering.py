"""Unsupervised clustering of the works of a block, after Backes (2022).

It looks at no link, so a group of wrong links comes out as a group, and can be judged as one.
"""

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from sudoclink.verdict.arrays import Floats, Ints, best_in_group, total

# A trait that so many clusters share adds next to nothing to any pair, at a quadratic cost.
_MOST_CLUSTERS_PER_TRAIT = 40
_MOST_ROUNDS = 12


def pooled(rows: csr_array, labels: Ints, size: int, weights: Floats | None = None) -> csr_array:
    """The sum of the rows under each label. A negative label leaves its row out."""
    kept = np.flatnonzero(labels >= 0)
    values = np.ones(len(kept)) if weights is None else weights[kept]
    result = csr_array((values, (labels[kept], kept)), shape=(size, len(labels))) @ rows
    result.sort_indices()
    return csr_array(result)


def row_numbers(matrix: csr_array) -> Ints:
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def attraction(counts: csr_array, kind: Ints, kind_weight: Floats, overall: Floats) -> coo_array:
    """At (D, C): draw a trait of D, then one of its occurrences; the chance of landing in C.

    `overall` counts each trait's occurrences. The chances of each kind of trait are weighted and
    added; a kind that D lacks adds nothing.
    """
    trait, row = counts.indices, row_numbers(counts)
    slot = row * len(kind_weight) + kind[trait]
    size = total(slot, counts.data, counts.shape[0] * len(kind_weight))
    chance = counts.data * kind_weight[kind[trait]] / (size[slot] * overall[trait])
    useful = np.bincount(trait, minlength=counts.shape[1])[trait] <= _MOST_CLUSTERS_PER_TRAIT
    drawn = csr_array((chance[useful], (row[useful], trait[useful])), shape=counts.shape)
    return coo_array(drawn @ counts.T)


def cluster(
    counts: csr_array, kind: Ints, kind_weight: Floats, overall: Floats, limit: float
) -> Ints:
    """A cluster number for each row.

    In each round, every cluster joins the one that attracts it most, if that reaches the limit.
    Merging in rounds, and not pair by pair, serves any number of blocks with one sparse product.
    """
    labels = np.arange(counts.shape[0])
    for _ in range(_MOST_ROUNDS):
        scores = attraction(counts, kind, kind_weight, overall)
        strong = np.flatnonzero((scores.row != scores.col) & (np.round(scores.data, 9) >= limit))
        if not len(strong):
            break
        strong = strong[np.argsort(scores.col[strong], kind="stable")]
        best = strong[best_in_group(scores.row[strong].astype(np.int64), scores.data[strong])]
        joins = coo_array((np.ones(len(best)), (scores.row[best], scores.col[best])), scores.shape)
        size, merged = connected_components(joins, directed=False)
        labels = merged.astype(np.int64)[labels]
        counts = pooled(counts, merged.astype(np.int64), size)
    return labels
