"""Time the writing of a long run's findings, and the reading of a shorter one.

python benchmarks/findings.py [--assessments N]
"""

import argparse
import contextlib
import io
import resource
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from sudoclink.cli.jobs import deliver
from sudoclink.cli.options import OutputFlags
from sudoclink.findings import (
    Assessment,
    Batch,
    Evidence,
    Proposal,
    ProposalKind,
    Verdict,
    read_findings,
    start_run,
)
from sudoclink.namespaces import REL
from sudoclink.terms import Link, Text

BATCH = 5_000
ONE_WRONG_IN = 50
WHY = Text("A co-author in common with 3 other works.", "Un coauteur commun avec 3 autres œuvres.")


def link(number: int) -> Link:
    """Two links a document, and six an authority."""
    document, person = number // 2, number // 12 * 2 + number % 2
    return Link(f"http://example.org/d/{document}", REL + "aut", f"http://example.org/p/{person}")


def assessment(number: int) -> Assessment:
    own = link(number)
    evidence = (Evidence("otherContributors", "+", WHY, link(number + 2), weight=2.25),)
    if number % ONE_WRONG_IN:
        return Assessment(own, Verdict.VALID, 0.99, WHY, evidence)
    moved = own._replace(object=link(number + 12).object)
    repair = Proposal(ProposalKind.RELINK, moved, 0.9, WHY, replaces=own)
    return Assessment(own, Verdict.INVALID, 0.05, WHY, evidence * 3, (repair,))


def batches(count: int, making: list[float]) -> Iterator[Batch]:
    """Adds to `making` the time spent here, which is not part of writing."""
    for start in range(0, count, BATCH):
        started = time.process_time()
        assessments = tuple(map(assessment, range(start, min(start + BATCH, count))))
        labels = {iri: "A title or a heading" for found in assessments for iri in found.link[::2]}
        making.append(time.process_time() - started)
        yield Batch(assessments, labels=labels)


def write(path: Path, count: int, everything: bool) -> float:
    making: list[float] = []
    flags = OutputFlags(output=path, all=everything)
    started = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()):
        deliver(start_run("audit", ["synthetic"]), batches(count, making), flags)
    return time.process_time() - started - sum(making)


def show(task: str, count: int, seconds: float, path: Path) -> None:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    size = path.stat().st_size / 1e6
    print(f"{task:24}{count:>12,}{seconds:>8.1f}{size:>9.0f}{peak:>16.0f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--assessments", type=int, default=1_000_000)
    count = parser.parse_args().assessments
    print(f"{'task':24}{'assessments':>12}{'CPU s':>8}{'file MB':>9}{'peak MB so far':>16}")
    with tempfile.TemporaryDirectory() as folder:
        for extension, everything in (
            ("ttl", False),
            ("ttl", True),
            ("csv", True),
            ("jsonl", True),
        ):
            path = Path(folder, f"findings.{extension}")
            seconds = write(path, count, everything)
            show(f"write .{extension}{' --all' * everything}", count, seconds, path)
            path.unlink()
        path, fewer = Path(folder, "findings.ttl"), count // 10
        write(path, fewer, everything=True)
        started = time.process_time()
        read = len(read_findings(path).assessments)
        show("read .ttl", read, time.process_time() - started, path)


if __name__ == "__main__":
    main()
