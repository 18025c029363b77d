"""Where the tasks of a large job run: in this process, or on a pool of processes."""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import Any, TypeVar

from sudoclink.errors import InputError, SudoclinkError
from sudoclink.memory import LARGEST_KEPT_BLOCK, MOST_KEPT, return_free_memory

Task = TypeVar("Task")
Result = TypeVar("Result")

MOST_JOBS = 1024
_WAITING_FOR_EACH_WORKER = 16
"""How many results may wait behind a slow one."""
_SECONDS_FOR_THE_FEEDER = 0.5
_NICENESS = 5
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000
_WORKER_ENVIRONMENT = {
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    "MALLOC_MMAP_THRESHOLD_": str(LARGEST_KEPT_BLOCK),
    "MALLOC_TRIM_THRESHOLD_": str(MOST_KEPT),
    # loky would take a large block for a leak, and warn of it.
    "LOKY_MAX_MEMORY_LEAK_SIZE": "1e15",
}


class WorkerError(SudoclinkError):
    """A worker process or a cluster failed, or could not be reached."""


def check_jobs(jobs: int | None) -> None:
    if jobs is not None and not 1 <= jobs <= MOST_JOBS:
        raise InputError(f"The number of jobs must be from 1 to {MOST_JOBS}, not {jobs}.")


class Executor:
    """Runs each task in this process. A subclass sends them to workers."""

    _lends_a_hand = False
    """This process runs a task itself whenever the workers have enough to do."""

    @property
    def workers(self) -> int:
        return 0

    def prepare(self) -> None:
        """Enough work is coming to be worth the start of workers."""

    def close(self) -> None:
        """Stop at once, whatever is still running."""

    def map(self, function: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
        """The results in order. Only a few tasks and results exist at any time."""
        if not self.workers:
            yield from map(function, tasks)
            return
        pending: deque[Future[Result]] = deque()
        for task in tasks:
            if self._lends_a_hand and self._are_busy(pending):
                pending.append(_done(function(task)))
            else:
                pending.append(self._submit(function, task))
            yield from self._make_room(pending)
        while pending:
            self._wait([pending[0]])
            yield self._result(pending.popleft())

    def aside(self, function: Callable[[Task], Result], task: Task) -> Callable[[], Result]:
        """One task, which an idle worker on this machine may begin before its result is asked."""
        return partial(function, task)

    def _are_busy(self, pending: "deque[Future[Result]]") -> bool:
        return sum(not future.done() for future in pending) >= 2 * self.workers

    def _make_room(self, pending: "deque[Future[Result]]") -> Iterator[Result]:
        while pending:
            running = [future for future in pending if not future.done()]
            if pending[0].done():
                yield self._result(pending.popleft())
            elif len(pending) >= _WAITING_FOR_EACH_WORKER * self.workers:
                self._wait([pending[0]])
            elif self._are_busy(pending) and not self._lends_a_hand:
                self._wait(running)
            else:
                return

    def _submit(self, function: Callable[[Task], Result], task: Task) -> "Future[Result]":
        raise NotImplementedError

    def _wait(self, futures: "list[Future[Result]]") -> None:
        wait(futures, return_when=FIRST_COMPLETED)

    def _result(self, future: "Future[Result]") -> Result:
        return future.result()


def _done(result: Result) -> "Future[Result]":
    future: Future[Result] = Future()
    future.set_result(result)
    return future


IN_PROCESS = Executor()


class Pool(Executor):
    """Worker processes, from `prepare` on.

    loky starts them without importing the caller's script, which so needs no `__main__` guard.
    """

    def __init__(
        self,
        jobs: int | None,
        module: str,
        most_by_default: int = MOST_JOBS,
        *,
        may_help: bool = False,
    ) -> None:
        """Each worker imports `module` while it waits for its first task.

        With `may_help`, this process takes the place of the second worker on two cores.
        """
        self._may_help = may_help and jobs is None
        self._jobs, self._module, self._most_by_default = jobs, module, most_by_default
        self._workers = 0

    @property
    def workers(self) -> int:
        return self._workers

    def prepare(self) -> None:
        if self._workers or self._jobs == 1 or multiprocessing.current_process().daemon:
            return
        import loky

        if (jobs := self._jobs or min(loky.cpu_count(), self._most_by_default)) > 1:
            # A second worker's imports and parcels would only take time from the other two.
            self._lends_a_hand = self._may_help and jobs == 2
            jobs -= self._lends_a_hand
            self._pool = loky.ProcessPoolExecutor(
                jobs,
                initializer=_start_worker,
                initargs=(os.getpid(), self._module),
                env=_WORKER_ENVIRONMENT,
            )
            self._workers = jobs
            with _interrupts_ignored():
                self._pool.submit(int)  # The first task starts them all.

    def close(self) -> None:
        if self._workers:
            self._workers = 0
            # loky leaves this thread running. If the program's exit cuts it short while it frees
            # a semaphore, a warning tells of a leak.
            feeder = getattr(getattr(self._pool, "_call_queue", None), "_thread", None)
            self._pool.shutdown(kill_workers=True)
            if feeder is not None:
                feeder.join(_SECONDS_FOR_THE_FEEDER)

    def aside(self, function: Callable[[Task], Result], task: Task) -> Callable[[], Result]:
        if not self._workers:
            return super().aside(function, task)
        return partial(self._result, self._submit(partial(_leaving_nothing, function), task))

    @contextmanager
    def resting(self) -> Iterator[None]:
        """The workers give back their memory meanwhile, and then start again."""
        was_started = bool(self._workers)
        self.close()
        yield
        if was_started:
            self.prepare()

    def _submit(self, function: Callable[[Task], Result], task: Task) -> "Future[Result]":
        with _reporting_losses():
            future: Future[Result] = self._pool.submit(_work, function, pickle.dumps(task, 5))
        return future

    def _result(self, future: "Future[Result]") -> Result:
        with _reporting_losses():
            return future.result()


@contextmanager
def _reporting_losses() -> Iterator[None]:
    try:
        yield
    except BrokenExecutor:
        raise WorkerError(
            "A worker process was killed, perhaps for lack of memory. Try fewer --jobs. An audit "
            "also needs less with a lower --block-cap, and --checkpoint keeps what it has done."
        ) from None


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """Workers inherit this, and so keep quiet even if Ctrl-C comes while they start."""
    previous = signal.getsignal(signal.SIGINT)
    if previous is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _start_worker(parent: int, module: str) -> None:
    # Ctrl-C reaches the whole process group. The parent alone answers it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    with ThreadPoolExecutor(1) as thread:
        thread.submit(_import_gently, module).result()
    gc.freeze()


def _import_gently(module: str) -> None:
    """It gives way to the main process, which is reading. On Linux only this thread does."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(_NICENESS)
    import_module(module)


def _leaving_nothing(function: Callable[[Task], Result], task: Task) -> Result:
    """A task aside may be far larger than those for which the worker keeps its memory."""
    result = function(task)
    return_free_memory()
    return result


def _work(function: Callable[[Any], Result], task: bytes) -> Result:
    """The task is gone before cycles are collected, and what survives is never looked at again."""
    result = function(pickle.loads(task))
    gc.collect()
    gc.freeze()
    return result


def _end_with(parent: int) -> None:
    """A parent that is killed cannot stop its workers."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
