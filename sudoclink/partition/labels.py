"""Partitions as label arrays. In canonical form, a class is labelled with its smallest node."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sudoclink.errors import InputError
from sudoclink.partition.graph import Labels, Nodes


def singletons(size: int) -> Labels:
    return np.arange(size, dtype=np.int32)


def canonical(labels: ArrayLike, size: int) -> Labels:
    """The canonical form of a partition that is labelled with any numbers or strings."""
    given = np.asarray(labels)
    if given.shape != (size,):
        raise InputError(f"a partition of {size} nodes needs {size} labels, not {given.size}")
    _, smallest, inverse = np.unique(given, return_index=True, return_inverse=True)
    return smallest[inverse].astype(np.int32)


def connect(labels: Labels, first: Nodes, second: Nodes) -> Labels:
    """A canonical partition after joining the two ends of each edge.

    scipy's `connected_components` cannot start from a partition, and on the usual graph of ten
    nodes it spends several times longer checking its input than this takes in all.
    """
    while True:
        first, second = labels.take(first), labels.take(second)
        apart = (first != second).nonzero()[0]
        if not len(apart):
            return labels
        first, second, labels = first[apart], second[apart], labels.copy()
        np.minimum.at(labels, np.maximum(first, second), np.minimum(first, second))
        while ((roots := labels.take(labels)) != labels).any():
            labels = roots


def join(one: Labels, other: Labels) -> Labels:
    """The finest partition that keeps together what either canonical partition does."""
    return connect(one, singletons(len(one)), other)


def sort_by(keys: NDArray[np.integer], bound: int) -> NDArray[np.intp]:
    """A stable order of keys from 0 to `bound`. numpy sorts 16-bit keys in linear time."""
    return np.argsort(keys.astype(np.uint16) if bound < 1 << 16 else keys, kind="stable")


def classes(labels: ArrayLike) -> list[Nodes]:
    """The classes of a partition, in the order of their smallest nodes."""
    members: dict[object, list[int]] = {}
    for node, label in enumerate(np.asarray(labels).tolist()):
        members.setdefault(label, []).append(node)
    return [np.array(nodes, dtype=np.int32) for nodes in members.values()]
