"""Works as unit vectors of their rare traits, and the strands that they form in an authority."""

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from sudoclink.verdict.arrays import Floats, Ints, best_in_group, total
from sudoclink.verdict.clustering import pooled, row_numbers
from sudoclink.verdict.traits import KINDS, Kind

_WEIGHTS = {
    Kind.CO_CONTRIBUTOR: 1.0,
    Kind.CO_CONTRIBUTOR_INITIAL: 0.6,
    Kind.TITLE_WORD: 1.2,
    Kind.TITLE_PHRASE: 0.5,
    Kind.SUBJECT: 0.5,
    Kind.DEWEY: 1.0,
    Kind.SERIES: 1.0,
    Kind.PUBLISHER: 0.5,
    Kind.INSTITUTION: 1.0,
}
_MOST_STRANDS_PER_TRAIT = 60
_NEXT_TO_NOTHING = 1e-3
_MOST_ROUNDS = 10


def normalised(rows: csr_array) -> csr_array:
    row = row_numbers(rows)
    length = np.sqrt(total(row, rows.data**2, rows.shape[0]))
    values = rows.data / np.maximum(length, 1e-12)[row]
    return csr_array((values, rows.indices, rows.indptr), shape=rows.shape)


def unit_vectors(traits: csr_array, kind: Ints, elsewhere: Floats, population: Floats) -> csr_array:
    """Each trait weighs its inverse document frequency, and each kind of trait its own weight.

    The result has an entry wherever `traits` has one, so that sums of the two stay aligned.
    """
    documents = np.bincount(traits.indices, minlength=len(kind)) + elsewhere
    rarity = np.log(np.maximum((population[kind] + 20) / (documents + 1), 1.05))
    weight = np.array([_WEIGHTS.get(each, _NEXT_TO_NOTHING) for each in KINDS])[kind]
    # Fifty co-contributors must not drown the title.
    slot = row_numbers(traits) * len(KINDS) + kind[traits.indices]
    values = (rarity * weight)[traits.indices] / np.bincount(slot)[slot] ** 0.25
    return normalised(csr_array((values, traits.indices, traits.indptr), shape=traits.shape))


def centroids(vectors: csr_array, labels: Ints, size: int) -> csr_array:
    """The square root keeps a large strand from being described by its commonest traits alone."""
    return normalised(pooled(vectors.power(2), labels, size).power(0.5))


def within(vectors: csr_array, scope: Ints) -> csr_array:
    """The same vectors, in columns that no two scopes share."""
    keys = scope[row_numbers(vectors)] * vectors.shape[1] + vectors.indices
    distinct, columns = np.unique(keys, return_inverse=True)
    return csr_array((vectors.data, columns, vectors.indptr), (vectors.shape[0], len(distinct)))


def strands(vectors: csr_array, labels: Ints, limit: float) -> Ints:
    """Joins each strand to its nearest, round after round, while the cosine reaches the limit."""
    for _ in range(_MOST_ROUNDS):
        rows = centroids(vectors, labels, int(labels.max(initial=-1)) + 1)
        spread = np.bincount(rows.indices, minlength=rows.shape[1])[rows.indices]
        rows.data *= (spread > 1) & (spread <= _MOST_STRANDS_PER_TRAIT) & (rows.data > 0.005)
        rows.eliminate_zeros()
        cosines = coo_array(rows @ rows.T)
        near = np.flatnonzero((cosines.row != cosines.col) & (np.round(cosines.data, 9) >= limit))
        if not len(near):
            break
        near = near[np.argsort(cosines.col[near], kind="stable")]
        best = near[best_in_group(cosines.row[near].astype(np.int64), cosines.data[near])]
        joins = coo_array(
            (np.ones(len(best)), (cosines.row[best], cosines.col[best])), cosines.shape
        )
        labels = connected_components(joins, directed=False)[1].astype(np.int64)[labels]
    return labels
