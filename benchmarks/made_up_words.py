"""Made-up words for synthetic catalogues."""

import random
from collections.abc import Callable
from itertools import accumulate

SYLLABLES = [c + v for c in "bcdfglmnprstvz" for v in ("a", "e", "i", "o", "u", "an", "er")]


def vocabulary(rng: random.Random, size: int) -> Callable[[int], list[str]]:
    """A function that draws some words. A few are very common and most are rare, as in life."""
    words = ["".join(rng.choices(SYLLABLES, k=rng.randint(2, 4))) for _ in range(size)]
    weights = list(accumulate(1 / (rank + 10) for rank in range(size)))
    return lambda count: rng.choices(words, cum_weights=weights, k=count)
