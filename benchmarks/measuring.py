"""Runs one command of sudoclink as a user would, and takes its time and memory."""

import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import psutil


@dataclass
class Measured:
    seconds: float
    gigabytes: float
    """The peak of the resident memory of all its processes together."""
    stages: dict[str, float]
    summary: str


def measured(name: str, *arguments: object) -> Measured:
    command = [sys.executable, "-m", "sudoclink", name, "--top", "0", *map(str, arguments)]
    marks, peak, done = [("Starting", time.perf_counter())], [0], threading.Event()
    run = psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    def watch() -> None:
        while not done.wait(0.2):
            with suppress(psutil.Error):
                family = [run, *run.children(recursive=True)]
                peak.append(sum(process.memory_info().rss for process in family))

    threading.Thread(target=watch, daemon=True).start()
    marks += [(line.strip(), time.perf_counter()) for line in run.stderr if ": " not in line]
    summary, status = run.stdout.read(), run.wait()
    marks.append(("", time.perf_counter()))
    done.set()
    if status:
        sys.exit(f"This failed: {' '.join(command)}")
    stages = {stage: end - start for (stage, start), (_, end) in pairwise(marks)}
    return Measured(sum(stages.values()), max(peak) / 1e9, stages, summary.splitlines()[0])
