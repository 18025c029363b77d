"""Link keys and their scores, as plain values."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Self


class Step(NamedTuple):
    predicate: str
    inverse: bool = False


PropertyPath = tuple[Step, ...]


class Condition(NamedTuple):
    """Two resources share a value on these paths (In), or have the same values (Eq)."""

    left: PropertyPath
    right: PropertyPath
    equal: bool = False


@dataclass(frozen=True, slots=True, order=True)
class Classes:
    """An OR of ANDs of named classes, in canonical form. The default is `owl:Thing`."""

    alternatives: tuple[tuple[str, ...], ...] = ((),)

    @classmethod
    def any_of(cls, conjunctions: Iterable[Iterable[str]]) -> Self:
        kept: list[frozenset[str]] = []
        for members in sorted({frozenset(each) for each in conjunctions}, key=len):
            if not any(smaller <= members for smaller in kept):
                kept.append(members)
        return cls(tuple(sorted(tuple(sorted(members)) for members in kept)))

    def admits(self, types: frozenset[str]) -> bool:
        return any(types.issuperset(members) for members in self.alternatives)


THING = Classes()


@dataclass(frozen=True, slots=True, order=True)
class LinkKey:
    """Instances of the two classes that meet every condition are the same thing."""

    conditions: tuple[Condition, ...]
    left: Classes = THING
    right: Classes = THING


def ratio(part: int | Fraction, whole: int | Fraction) -> Fraction:
    return Fraction(part, whole) if whole else Fraction(0)


@dataclass(frozen=True, slots=True)
class Measures:
    """The counts behind a link set's quality, and the exact measures that follow from them."""

    links: int
    left_linked: int
    right_linked: int
    left_instances: int
    right_instances: int
    partition_size: int
    """pSize: the number of groups of resources that the links join."""
    closed_links: int
    """The number of links after transitive closure."""

    @property
    def coverage(self) -> Fraction:
        linked = self.left_linked + self.right_linked
        return ratio(linked, self.left_instances + self.right_instances)

    @property
    def discriminability(self) -> Fraction:
        return ratio(min(self.left_linked, self.right_linked), self.links)

    @property
    def closed_discriminability(self) -> Fraction:
        return ratio(min(self.left_linked, self.right_linked), self.closed_links)

    @property
    def harmonic_mean(self) -> Fraction:
        return harmonic_mean(self.coverage, self.discriminability)

    @property
    def jaccard_index(self) -> Fraction:
        return ratio(self.partition_size, self.partition_size + sum(self._unlinked))

    @property
    def overlap_coefficient(self) -> Fraction:
        return ratio(self.partition_size, self.partition_size + min(self._unlinked))

    @property
    def _unlinked(self) -> tuple[int, int]:
        return self.left_instances - self.left_linked, self.right_instances - self.right_linked


def harmonic_mean(first: Fraction, second: Fraction) -> Fraction:
    return ratio(2 * first * second, first + second)


class Accuracy(NamedTuple):
    """How a link set compares with reference links."""

    precision: Fraction
    recall: Fraction

    @property
    def f_measure(self) -> Fraction:
        return harmonic_mean(self.precision, self.recall)


class Basis(NamedTuple):
    """How well the medoids of one LK-CLUS cut stand for all the candidates."""

    cut: float
    compression: Fraction
    preserved_links: Fraction
    representativeness: Fraction
