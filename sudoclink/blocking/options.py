"""The choices that blocking offers. Importing this module loads no numerical library."""

from dataclasses import dataclass
from enum import StrEnum

from sudoclink.errors import InputError


class Scheme(StrEnum):
    """What names must have in common to share a block, from the loosest to the strictest."""

    SURNAME = "surname"
    FIRST_INITIAL = "first-initial"
    SECOND_INITIAL = "second-initial"
    """The first initial, or all of them where several second initials occur."""
    ALL_INITIALS = "all-initials"
    THREE_FEATURES = "three-features"
    """A chain of ever fuller names that starts from a forename or from two initials."""
    ENTROPY = "entropy"
    """The first initial, but a name whose fuller forms are evenly used joins none of them."""
    EXACT = "exact"


class Merging(StrEnum):
    """How progressive merging scores the edge from a name to a fuller one."""

    DISCOUNTED = "discounted"
    """By weight, while mass drifts towards the fullest names, which so merge first."""
    WEIGHT = "weight"
    BALANCED = "balanced"
    """By weight, less for blocks of unlike sizes, whose merger brings few new pairs."""
    BALANCED_DISCOUNTED = "balanced-discounted"


@dataclass(frozen=True, slots=True)
class BlockingOptions:
    scheme: Scheme = Scheme.FIRST_INITIAL
    cap: int | None = 100_000
    """The most links in one block."""
    budget: int | None = None
    """The most comparisons over all blocks, where a block of n links counts n × n."""
    merging: Merging = Merging.DISCOUNTED
    entropy_limit: float = 0.75

    def __post_init__(self) -> None:
        if self.cap is not None and self.cap < 1:
            raise InputError(f"The block size cap must be at least 1, not {self.cap}.")
        if self.budget is not None and self.budget < 0:
            raise InputError(f"The comparison budget must be at least 0, not {self.budget}.")
        if not 0 <= self.entropy_limit <= 1:
            raise InputError(f"The entropy limit must be from 0 to 1, not {self.entropy_limit}.")
        for field, choices in (("scheme", Scheme), ("merging", Merging)):
            value = getattr(self, field)
            if value not in list(choices):
                raise InputError(f"No {field} is called {value!r}. Use {', '.join(choices)}.")
            object.__setattr__(self, field, choices(value))
