import operator
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import loky
import pytest

import sudoclink
from sudoclink.cli.main import main
from sudoclink.workers import Executor, Pool
from tests.sweep.support import Watcher, content


@pytest.fixture
def pools(monkeypatch):
    started, start = [], loky.ProcessPoolExecutor

    def noted(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(loky, "ProcessPoolExecutor", noted)
    return started


def test_two_jobs_find_what_one_finds_and_then_end(catalogue, expected, as_if_large, pools):
    workers = []
    watcher = Watcher(lambda: workers.extend(pools[0]._processes.values()))
    assert content(sudoclink.audit(catalogue, all=True, jobs=2, progress=watcher)) == expected
    assert [worker.is_alive() for worker in workers] == [False, False]


def test_a_small_catalogue_starts_no_pool(catalogue, pools):
    assert sudoclink.audit(catalogue, jobs=2).invalid
    assert not pools


def test_a_killed_worker_is_reported(catalogue, as_if_large, pools):
    watcher = Watcher(lambda: os.kill(next(iter(pools[0]._processes)), signal.SIGKILL))
    with pytest.raises(sudoclink.SudoclinkError, match="A worker process was killed"):
        sudoclink.audit(catalogue, all=True, jobs=2, progress=watcher)


def test_results_come_in_order_and_tasks_are_made_as_they_are_needed():
    with ThreadPoolExecutor(2) as threads:

        class Threads(Executor):
            workers = 2
            _submit = threads.submit

        tasks = count()
        assert list(islice(Threads().map(str, tasks), 100)) == list(map(str, range(100)))
    assert next(tasks) <= 100 + 32


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--jobs", "0"], "from 1 to 1024, not 0"),
        (["--jobs", "99999"], "from 1 to 1024"),
        (["--jobs", "2", "--scheduler", "tcp://127.0.0.1:0"], "Leave out the jobs"),
        (["--name", "Doe, J.", "--checkpoint", "kept"], "not one name"),
        (["--scheduler", "tcp://me:secret@127.0.0.1:0"], "looks like tcp://"),
        (["--checkpoint", "one.ttl", "--output", "one.ttl"], "must be two files"),
        (["--scratch", "nowhere"], "nowhere"),
    ],
)
def test_options_that_cannot_work(catalogue, options, message, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["audit", str(catalogue), *options]) == 2
    error = capsys.readouterr().err
    assert message in error
    assert "secret" not in error
    assert not list(tmp_path.iterdir())


def test_a_task_aside_gives_its_result_and_a_closed_pool_leaves_no_thread():
    before, pool = set(threading.enumerate()), Pool(2, "json")
    assert pool.aside(len, "abc")() == 3
    pool.prepare()
    try:
        assert pool.aside(len, bytes(1 << 20))() == 1 << 20
        assert pool.workers == 2
    finally:
        pool.close()
    assert set(threading.enumerate()) <= before


@pytest.mark.parametrize(("jobs", "workers"), [(None, 1), (2, 2)])
def test_on_two_cores_this_process_stands_in_for_a_worker_unless_told(monkeypatch, jobs, workers):
    monkeypatch.setattr("loky.cpu_count", lambda: 2)
    pool = Pool(jobs, "json", may_help=True)
    try:
        pool.prepare()
        assert pool.workers == workers
        assert list(pool.map(abs, range(0, -100, -1))) == list(range(100))
        processes = set(pool.map(operator.call, [os.getpid] * 100))
    finally:
        pool.close()
    assert (os.getpid() in processes) == (jobs is None)
    assert processes - {os.getpid()}
