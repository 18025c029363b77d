"""What an audit needs besides its source. It is opened first, so that a fault shows at once."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from sudoclink.auditing.checkpoint import Checkpoint
from sudoclink.auditing.cluster import Cluster
from sudoclink.auditing.options import AuditOptions
from sudoclink.errors import InputError
from sudoclink.progress import Progress
from sudoclink.workers import Executor, Pool

_BYTES_WORTH_A_POOL = 16 << 20
_TASKS = "sudoclink.auditing.tasks"


@dataclass(frozen=True, slots=True)
class Resources:
    executor: Executor
    checkpoint: Checkpoint | None


@contextmanager
def open_resources(
    options: AuditOptions, progress: Progress, sources: object = ()
) -> Iterator[Resources]:
    """If the sources are large files, the workers start now, while those are being loaded."""
    if options.scratch and not Path(options.scratch).is_dir():
        raise InputError(f"{options.scratch}: the scratch folder does not exist.")
    with ExitStack() as stack:
        address, checkpoint = options.scheduler, None
        executor = (
            Pool(options.jobs, _TASKS, may_help=True)
            if address is None
            else Cluster(address, progress)
        )
        stack.callback(executor.close)
        if options.checkpoint is not None:
            checkpoint = stack.enter_context(closing(Checkpoint(Path(options.checkpoint))))
        prepare_for(sources, options, executor)
        yield Resources(executor, checkpoint)


def prepare_for(sources: object, options: AuditOptions, executor: Executor) -> None:
    if options.is_whole and _size(sources) >= _BYTES_WORTH_A_POOL:
        executor.prepare()


def _size(sources: object) -> int:
    if isinstance(sources, list | tuple):
        return sum(map(_size, sources))
    if isinstance(sources, str | os.PathLike):
        with suppress(OSError, ValueError):
            return Path(sources).stat().st_size
    return 0
