"""Look-ups, rankings and odds within groups, which scoring is made of."""

import numpy as np

from sudoclink.arrays import Floats, Ints, greatest, totals

_FEW = 200


def look_up(keys: Ints, values: Floats, wanted: Ints) -> Floats:
    """The value under each wanted key, or 0. `keys` is sorted."""
    if not len(keys):
        return np.zeros(len(wanted))
    place = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[place] == wanted, values[place], 0.0)


def numbered(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys in order, and the place of each key among them. None may be negative."""
    order = np.argsort(keys, kind="stable")
    ordered = keys[order]
    is_new = np.diff(ordered, prepend=-1) > 0
    place = np.empty(len(keys), np.int64)
    place[order] = np.cumsum(is_new) - 1
    return ordered[np.flatnonzero(is_new)], place


def best_in_group(group: Ints, score: Floats, keep: int = 1) -> Ints:
    """Positions of the `keep` highest scores in each group; the earlier position wins a tie."""
    score = np.round(score, 9)
    if keep == 1 and len(group) > _FEW and 0 <= group.min() <= group.max() < 8 * len(group):
        size = int(group.max()) + 1
        tops = np.flatnonzero(score == greatest(group, score, size, -np.inf)[group])
        first = np.full(size, len(group))
        np.minimum.at(first, group[tops], tops)
        return first[first < len(group)]
    order = np.lexsort((-score, group))
    ordered = group[order]
    rank = np.arange(len(order)) - np.searchsorted(ordered, ordered)
    return order[rank < keep]


def softmax(group: Ints, score: Floats, size: int) -> Floats:
    odds = np.exp(score - greatest(group, score, size, -np.inf)[group])
    return odds / totals(group, odds, size)[group]


def logit(probability: Floats) -> Floats:
    bounded = np.clip(probability, 1e-6, 1 - 1e-6)
    return np.log(bounded / (1 - bounded))


def renumber(labels: Ints) -> Ints:
    """The same classes, numbered from 0 in the order of their labels."""
    return numbered(labels - labels.min(initial=0))[1]
