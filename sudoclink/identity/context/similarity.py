"""How alike two values are, by their meaning and then by a string measure."""

from collections.abc import Callable
from functools import lru_cache

from rapidfuzz.distance import JaroWinkler, Levenshtein

from sudoclink.identity.context.values import Kind, read_value

Measure = Callable[[str, str], float]


def _jaccard(one: str, other: str) -> float:
    words = set(one.split()), set(other.split())
    return len(words[0] & words[1]) / len(words[0] | words[1])


MEASURES: dict[str, Measure] = {
    "levenshtein": Levenshtein.normalized_similarity,
    "jaro-winkler": JaroWinkler.normalized_similarity,
    "jaccard": _jaccard,
    "equality": lambda one, other: float(one == other),
}

_read = lru_cache(maxsize=1 << 16)(read_value)


def similarity(one: str, other: str, measure: Measure = MEASURES["levenshtein"]) -> float | None:
    """From 0 to 1. None when a value is empty, or when the two differ in language too."""
    first, second = _read(one), _read(other)
    if not first.key or not second.key:
        return None
    if first.key == second.key:
        return 1.0
    if first.language and second.language and first.language != second.language:
        return None
    kinds = {first.kind, second.kind}
    if kinds == {Kind.DATE}:
        return float(first.key.startswith(second.key) or second.key.startswith(first.key))
    if Kind.OPAQUE in kinds or Kind.TEXT not in kinds:
        return 0.0
    return measure(first.key, second.key)
