"""Graphs and partitions written with letters, and random ones."""

from string import ascii_lowercase

import numpy as np
from hypothesis import strategies as st

from sudoclink.partition import ALWAYS, NEVER, CriteriaGraph, Edges, classes

LETTERS = ascii_lowercase


def level(sign):
    return {"always": ALWAYS, "never": NEVER}.get(sign) or sign.count("+") - sign.count("-")


def criterion(name, text, levels=None, tier=0, names=LETTERS):
    """Edges from text such as `ab +, cd never`."""
    entries = [entry.split() for entry in text.split(",") if entry]
    pairs = {(names.index(x), names.index(y)): level(sign) for (x, y), sign in entries}
    edges = Edges.from_pairs(name, pairs, tier)
    return Edges(name, *levels, edges.first, edges.second, edges.level, tier) if levels else edges


def partition(text, names=LETTERS):
    """Labels from text such as `ac|b`."""
    groups = text.split("|")
    label = {name: index for index, group in enumerate(groups) for name in group}
    return [label[name] for name in names if name in label]


def written(labels, names=LETTERS):
    return "|".join("".join(names[node] for node in nodes) for nodes in classes(labels))


def shown(value):
    return value and " ".join(map(str, value))


@st.composite
def graphs(draw, max_size=6, tiers=1):
    """Seeded by Hypothesis and filled by numpy, which gives far more incoherent graphs."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    size, count = int(random.integers(max_size // 2 + 1, max_size + 1)), random.integers(1, 6)
    first, second = (nodes.astype(np.int32) for nodes in np.triu_indices(size, 1))
    criteria = []
    for index in range(count):
        close, far = random.integers(0, 4, 2).tolist()
        choices = [*range(1, close + 1), *range(-far, 0)] * 3 + [ALWAYS, NEVER]
        levels = random.choice(choices, len(first)).astype(np.int8)
        edges = Edges(f"c{index}", close, far, first, second, levels, int(random.integers(tiers)))
        criteria.append(edges.select(random.random(len(first)) < random.uniform(0.5, 3) / size))
    return CriteriaGraph(size, tuple(criteria))
