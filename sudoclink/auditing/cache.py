"""The readings of large local sources, kept in the user's cache folder. Any file may be deleted."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from hashlib import blake2b
from pathlib import Path

from platformdirs import user_cache_path

from sudoclink.auditing.mapped import read_mapped, write_mapped
from sudoclink.auditing.reading import Reading
from sudoclink.blocking.options import BlockingOptions
from sudoclink.catalogue import Profile
from sudoclink.checks.declarations import Check
from sudoclink.errors import OutputError
from sudoclink.guard import unnoted
from sudoclink.progress import Progress
from sudoclink.store import Source, atomic_output
from sudoclink.store.stamps import Stamp
from sudoclink.version import __version__

FORMAT_VERSION = 1
FEWEST_CREDITS = 20_000
"""A smaller catalogue is read again in about a second."""
MOST_FILES = 4
_SUFFIX = ".reading"


def cache_folder() -> Path:
    return Path(os.environ.get("SUDOCLINK_CACHE_DIR") or user_cache_path("sudoclink"))


@dataclass(frozen=True)
class Entry:
    path: Path
    """One for each source and way of reading it, so that a new reading replaces the stale one."""
    label: bytes
    stamp: Stamp

    def recall(self) -> Reading | None:
        if reading := read_mapped(self.path, self.label, Reading):
            with suppress(OSError):
                os.utime(self.path)
        return reading

    def keep(self, reading: Reading, progress: Progress) -> None:
        if len(reading.blocks.credits) < FEWEST_CREDITS or not self.stamp.still_holds():
            return
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with unnoted(), atomic_output(self.path, extends=True) as file:
                write_mapped(file, self.label, reading)
            kept = sorted(self.path.parent.glob(f"*{_SUFFIX}"), key=os.path.getmtime)
            for unused in kept[:-MOST_FILES]:
                unused.unlink(missing_ok=True)
        except (OSError, OutputError, UnicodeError) as error:
            progress.warn(f"The reading could not be kept for the next name: {error}")
        else:
            progress.note(f"The reading is kept for the next name, in {self.path.parent}.")


def cache_entry(
    source: Source,
    profile: Profile,
    blocking: BlockingOptions,
    checks: Sequence[Check],
    method: str = "statistical",
) -> Entry | None:
    """None for a source that has no files, or whose files have changed since it was opened."""
    stamp = source.stamp
    if stamp is None or os.environ.get("SUDOCLINK_NO_CACHE") or not stamp.still_holds():
        return None
    name = _digest(stamp.paths, stamp.options, profile.name, blocking, method)
    queries = sorted((key, query.text) for key, query in profile.queries.items())
    queries += [(f"{check.name}={check.severity}", check.query.text) for check in checks]
    state = _digest(name, stamp.files, queries, profile.roles, profile.languages, _program())
    label = f"sudoclink reading {FORMAT_VERSION} {state}\n".encode()
    return Entry(cache_folder() / f"{name}{_SUFFIX}", label, stamp)


def _program() -> object:
    """A checkout changes without a new version."""
    modules = sorted(Path(__file__).parents[1].rglob("*.py"))
    return __version__, [(one.st_size, one.st_mtime_ns) for one in map(Path.stat, modules)]


def _digest(*parts: object) -> str:
    return blake2b(ascii(parts).encode(), digest_size=16).hexdigest()
