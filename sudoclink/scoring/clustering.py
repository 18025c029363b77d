"""Unsupervised clustering of the works of a block, after Backes (2022).

It looks at no link, so a group of wrong links comes out as a group, and can be judged as one.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from sudoclink.arrays import Floats, Ints, greatest, totals
from sudoclink.scoring.pooling import only, pooled, row_numbers, summed_rows

# A trait that so many clusters share adds next to nothing to any pair, at a quadratic cost.
_MOST_CLUSTERS_PER_TRAIT = 40
_MOST_ROUNDS = 12


def attraction(
    counts: csr_array,
    kind: Ints,
    kind_weight: Floats,
    overall: Floats,
    sizes: Floats | None = None,
) -> csr_array:
    """At (D, C): draw a trait of D, then one of its occurrences; the chance of landing in C.

    `overall` counts each trait's occurrences. The chances of each kind of trait are weighted and
    added; a kind that D lacks adds nothing. If `counts` leaves out traits that draw no two rows
    together, `sizes` says how many traits of each kind each row has in all.
    """
    sizes = _sizes(counts, kind, len(kind_weight)) if sizes is None else sizes
    counts = only(counts, spread(counts) <= _MOST_CLUSTERS_PER_TRAIT)
    trait = counts.indices.astype(np.int64)
    size = sizes.ravel()[row_numbers(counts) * len(kind_weight) + kind[trait]]
    chance = counts.data * kind_weight[kind[trait]] / (size * overall[trait])
    drawn = csr_array((chance, counts.indices, counts.indptr), shape=counts.shape)
    return csr_array(drawn @ counts.T)


def _sizes(counts: csr_array, kind: Ints, kinds: int) -> Floats:
    slot = row_numbers(counts) * kinds + kind[counts.indices]
    return totals(slot, counts.data, counts.shape[0] * kinds).reshape(-1, kinds)


def spread(rows: csr_array) -> Ints:
    """By entry: how many rows have its column."""
    column = rows.indices.astype(np.int64)
    return np.bincount(column).take(column)


def _joins(scores: csr_array, limit: float) -> tuple[Ints, Ints]:
    """Each row whose best score with another reaches the limit, and the first such other."""
    strong = np.flatnonzero(scores.data > limit - 1e-8)
    row = np.searchsorted(scores.indptr, strong, "right") - 1
    column, score = scores.indices[strong].astype(np.int64), np.round(scores.data[strong], 9)
    score[(row == column) | (score < limit)] = -np.inf
    size = scores.shape[0]
    best = np.flatnonzero(score == greatest(row, score, size, -1.0)[row])
    partner = np.full(size, size)
    np.minimum.at(partner, row[best], column[best])
    joining = np.flatnonzero(partner < size)
    return joining, partner[joining]


def agglomerate(
    rows: csr_array,
    sizes: Floats,
    scope: Ints,
    score: Callable[[csr_array, Floats], csr_array],
    limit: float,
    rounds: int,
) -> Ints:
    """A class for each row. In each round, every class joins the one that it scores best with.

    Merging in rounds, and not pair by pair, serves any number of scopes with one sparse product.
    No two scopes share a column, so one in which nothing moves is left out from then on.
    """
    labels = np.arange(rows.shape[0])
    for _ in range(rounds):
        rows = only(rows, spread(rows) > 1)
        one, other = _joins(score(rows, sizes), limit)
        if not len(one):
            break
        joins = coo_array((np.ones(len(one)), (one, other)), (len(scope), len(scope)))
        count, found = connected_components(joins, directed=False)
        merged = found.astype(np.int64)
        moved = np.bincount(scope[one], minlength=scope.max() + 1)[scope] > 0
        rows = pooled(rows, np.where(moved, merged, -1), count)
        sizes, labels = summed_rows(merged, sizes, count), merged[labels]
        scope, before = np.empty(count, np.int64), scope
        scope[merged] = before
    return labels


def cluster(
    counts: csr_array,
    kind: Ints,
    kind_weight: Floats,
    overall: Floats,
    limit: float,
    sizes: Floats | None = None,
    scope: Ints | None = None,
) -> Ints:
    """A cluster number for each row. A cluster joins the one that attracts it most."""
    return agglomerate(
        only(counts, kind_weight[kind[counts.indices]] > 0),
        _sizes(counts, kind, len(kind_weight)) if sizes is None else sizes,
        np.zeros(counts.shape[0], np.int64) if scope is None else scope,
        lambda rows, sums: attraction(rows, kind, kind_weight, overall, sums),
        limit,
        _MOST_ROUNDS,
    )
