"""The choices that a search for duplicates offers."""

from dataclasses import dataclass

from sudoclink.catalogue.profiles import ProfileLike
from sudoclink.errors import InputError
from sudoclink.workers import check_jobs


@dataclass(frozen=True, slots=True, kw_only=True)
class DuplicateOptions:
    profile: ProfileLike | None = None
    """How the catalogue is read. By default, it is detected."""
    min_confidence: float = 0.2
    """Less probable merges are not proposed."""
    window: int = 20
    """In a larger block, a record is compared with this many of the next ones in title order."""
    jobs: int | None = None
    """The most worker processes. By default, one for each core, up to 4."""

    def __post_init__(self) -> None:
        if not 0 <= self.min_confidence <= 1:
            raise InputError(f"min-confidence must be from 0 to 1, not {self.min_confidence}.")
        check_jobs(self.jobs)
        if self.window < 1:
            raise InputError(f"window must be at least 1, not {self.window}.")


DEFAULT_OPTIONS = DuplicateOptions()
