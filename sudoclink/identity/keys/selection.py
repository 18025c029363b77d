"""The published ways to choose among candidates, after Abbas (2023)."""

from collections import defaultdict
from collections.abc import Sequence

from sudoclink.identity.keys.candidates import Candidate, joint_score, ranked
from sudoclink.identity.keys.model import Classes


def top(candidates: Sequence[Candidate], count: int) -> list[Candidate]:
    return ranked(candidates)[:count]


def by_partition_size(candidates: Sequence[Candidate], count: int) -> list[Candidate]:
    order = sorted(candidates, key=lambda each: (-each.measures.partition_size, each.precedence))
    return order[:count]


def lksa(candidates: Sequence[Candidate], count: int) -> list[Candidate]:
    """The best keys of each pair of classes that overlap most."""
    best: defaultdict[tuple[Classes, Classes], list[Candidate]] = defaultdict(list)
    for candidate in ranked(candidates):
        if len(keys := best[candidate.key.left, candidate.key.right]) < count:
            keys.append(candidate)
    overlap = {
        classes: joint_score(keys) if len(keys) > 1 else keys[0].harmonic_mean
        for classes, keys in best.items()
    }
    best_right: dict[Classes, Classes] = {}
    best_left: dict[Classes, Classes] = {}
    for left, right in sorted(best, key=lambda pair: (-overlap[pair], best[pair][0].precedence)):
        best_right.setdefault(left, right)
        best_left.setdefault(right, left)
    winners = set(best_right.values())
    return ranked(key for right in winners for key in best[best_left[right], right])


def sandwich(candidates: Sequence[Candidate], size: int, coverage: float) -> list[Candidate]:
    """The keys that are specific enough to be right and general enough to be complete."""
    return ranked(
        each
        for each in candidates
        if len(each.key.conditions) >= size and float(each.scores[0]) >= coverage
    )
