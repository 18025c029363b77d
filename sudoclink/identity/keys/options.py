"""What can be set about link-key discovery."""

from dataclasses import dataclass
from typing import Literal, get_args

from sudoclink.errors import InputError

Selection = Literal[
    "auto", "top", "lksa", "sandwich", "psize", "antichains", "expand", "clusters", "all"
]

MAX_DEPTH = 6
_USED_BY = {
    "top": ("top", "lksa", "psize", "antichains"),
    "min_size": ("sandwich",),
    "min_coverage": ("sandwich",),
    "cut": ("clusters",),
    "min_discriminability": ("clusters",),
    "distinct": tuple(name for name in get_args(Selection) if name != "auto"),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class KeyOptions:
    """A field left at None takes the value that suits the selection."""

    select: Selection = "auto"
    top: int | None = None
    """How many keys `top` (5), `lksa` (1), `psize` (1) and `antichains` (10) consider."""
    min_size: int = 2
    min_coverage: float = 0.5
    """With `min_size`, the two bounds of `sandwich`."""
    cut: float | None = None
    min_discriminability: float = 0.5
    """With `cut`, the settings of `clusters`."""

    distinct: bool = False
    """Keep one candidate of each group that entails the same identities."""

    depth: int | None = None
    """The longest property path: 4 for `auto`, and 1 for the published selections."""
    inverse: bool | None = None
    iris: bool | None = None
    """Whether an IRI that both graphs use as an object is a shared value."""
    in_only: bool = False
    classes: bool = True
    left_class: str | None = None
    right_class: str | None = None
    schema: bool = False
    """Whether the classes and properties that a graph describes are linked too."""
    exclude: tuple[str, ...] = ()
    verbatim: tuple[str, ...] = ()
    """Properties whose values are compared as written."""
    min_property_support: float = 0.0
    min_property_discriminability: float = 0.0

    max_pairs: int = 3_000_000
    max_candidates: int = 50_000

    def __post_init__(self) -> None:
        if self.select not in get_args(Selection):
            known = ", ".join(get_args(Selection))
            raise InputError(f"select must be one of {known}, not {self.select!r}")
        for name in ("top", "min_size", "depth", "max_pairs", "max_candidates"):
            if (count := getattr(self, name)) is not None and count < 1:
                raise InputError(f"{name.replace('_', '-')} must be at least 1, not {count}")
        if self.longest_path > MAX_DEPTH:
            raise InputError(f"depth must be at most {MAX_DEPTH}, not {self.depth}")
        for name in (
            "min_coverage",
            "cut",
            "min_discriminability",
            "min_property_support",
            "min_property_discriminability",
        ):
            if (share := getattr(self, name)) is not None and not 0 <= share <= 1:
                raise InputError(f"{name.replace('_', '-')} must be from 0 to 1, not {share}")

    def unused(self) -> list[str]:
        """A message for each setting that belongs to another selection."""
        return [
            f"--{name.replace('_', '-')} has no effect with --select {self.select}. "
            f"It applies to: {', '.join(selections)}."
            for name, selections in _USED_BY.items()
            if self.select not in selections
            and getattr(self, name) != getattr(DEFAULT_OPTIONS, name)
        ]

    @property
    def longest_path(self) -> int:
        return self.depth or (4 if self.select == "auto" else 1)

    @property
    def follows_inverses(self) -> bool:
        return self.select == "auto" if self.inverse is None else self.inverse

    @property
    def compares_iris(self) -> bool:
        return self.select == "auto" if self.iris is None else self.iris


DEFAULT_OPTIONS = KeyOptions()
