"""Find, for each linked resource, the resources of the other side that look most like it."""

import numpy as np
from scipy.sparse import csr_array

from sudoclink.identity.arrays import Ints, distinct, ranks, slices
from sudoclink.identity.learning.sides import Pairs, frequencies

_PRODUCTS = 12_000_000
"""The most token matches that one search makes. The commonest tokens are dropped to fit."""
_PAIRS = 300_000


def find_rivals(left: csr_array, right: csr_array, links: Pairs) -> Pairs:
    """The nearest neighbours by cosine, from both sides. Large linksets get fewer each."""
    each = int(np.clip(_PAIRS // len(links), 3, 12))
    forth = _nearest(left, right, distinct(links.left), each)
    back = _nearest(right, left, distinct(links.right), each)
    return Pairs.from_keys(distinct(np.concatenate([forth.keys, back.right << 32 | back.left])))


def _nearest(own: csr_array, other: csr_array, rows: Ints, each: int) -> Pairs:
    asking = own[rows]
    postings = frequencies(other)
    cost = frequencies(asking) * postings
    order = np.argsort(cost, kind="stable")
    postings[order[np.cumsum(cost[order]) > _PRODUCTS]] = 0
    asking.data[postings[asking.indices] == 0] = 0
    asking.eliminate_zeros()
    index = other.T.tocsr()
    work = np.concatenate([[0], np.cumsum(postings[asking.indices])])[asking.indptr[1:]]
    found = [np.empty(0, dtype=np.int64)]
    for part in slices(work, 2_000_000):
        product = asking[part] @ index
        product.sort_indices()
        scores = product.tocoo()
        row = scores.row.astype(np.int64)
        best = ranks(row, scores.data.astype(np.float64)) < each
        found.append(rows[part][row[best]] << 32 | scores.col[best])
    return Pairs.from_keys(np.concatenate(found))
