"""Grouped operations on flat arrays, which let many small blocks be scored in one go."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def spans(starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """Every position in each span, with the number of the span that it came from."""
    owner = np.repeat(np.arange(len(starts)), lengths)
    shift = starts - (np.cumsum(lengths) - lengths)
    return owner, np.arange(len(owner)) + shift[owner]


def total(group: Ints, values: Floats | Flags, size: int) -> Floats:
    return np.bincount(group, weights=values, minlength=size).astype(np.float64, copy=False)


def greatest(group: Ints, values: Floats, size: int, default: float = 0.0) -> Floats:
    result = np.full(size, default)
    np.maximum.at(result, group, values)
    return result


def look_up(keys: Ints, values: Floats, wanted: Ints) -> Floats:
    """The value under each wanted key, or 0. `keys` is sorted."""
    if not len(keys):
        return np.zeros(len(wanted))
    place = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[place] == wanted, values[place], 0.0)


def best_in_group(group: Ints, score: Floats, keep: int = 1) -> Ints:
    """Positions of the `keep` highest scores in each group; the earlier position wins a tie."""
    order = np.lexsort((-np.round(score, 9), group))
    ordered = group[order]
    rank = np.arange(len(order)) - np.searchsorted(ordered, ordered)
    return order[rank < keep]


def softmax(group: Ints, score: Floats, size: int) -> Floats:
    odds = np.exp(score - greatest(group, score, size, -np.inf)[group])
    return odds / total(group, odds, size)[group]


def logit(probability: Floats) -> Floats:
    bounded = np.clip(probability, 1e-6, 1 - 1e-6)
    return np.log(bounded / (1 - bounded))


def renumber(labels: Ints) -> Ints:
    """The same classes, numbered from 0 in the order of their labels."""
    return np.unique(labels, return_inverse=True)[1].astype(np.int64)
