"""Time the review server on a long queue of made-up findings.

python benchmarks/review.py [--findings 100000]
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

import psutil

from sudoclink.findings import (
    Assessment,
    Batch,
    Evidence,
    Findings,
    Proposal,
    ProposalKind,
    Verdict,
    start_run,
)
from sudoclink.namespaces import REL
from sudoclink.terms import Link, Text

CATALOGUE = Path(__file__).parent.parent / "examples" / "catalogue.ttl"
REPEATS = 9
DECISIONS = 10_000


def link(number: int, shift: int = 0) -> Link:
    return Link(
        f"urn:example:document:{number}", REL + "aut", f"urn:example:person:{number // 5 + shift}"
    )


def made_up(count: int) -> Findings:
    """Each finding has five clues and a repair."""
    chance = random.Random(1)
    why = Text("It stands apart from this person’s work.", "Il se tient à l’écart de son œuvre.")
    assessments, labels = [], {}
    for number in range(count):
        wrong, confidence = link(number), chance.random() * 0.8
        clues = tuple(Evidence("title", "-", why, weight=-chance.random()) for _ in range(5))
        repair = Proposal(ProposalKind.RELINK, link(number, 1), 0.5, why, replaces=wrong)
        verdict = Verdict.INVALID if confidence < 0.5 else Verdict.DOUBTFUL
        assessments.append(Assessment(wrong, verdict, confidence, why, clues, (repair,)))
        labels[wrong.subject] = f"Étude {number} sur les saxifrages de la Vanoise"
        labels[wrong.object] = f"{''.join(chance.choices('aeioubcdlmnrst', k=7)).title()}, Claire"
    return Findings.collect(
        start_run("audit", [CATALOGUE]), [Batch(tuple(assessments), labels=labels)]
    )


def seconds(address: str, route: str, request: dict[str, Any]) -> float:
    body, headers = json.dumps(request).encode(), {"Content-Type": "application/json"}
    opener, start = build_opener(ProxyHandler({})), time.perf_counter()
    with opener.open(Request(f"{address}api/{route}", body, headers)) as response:
        response.read()
    return time.perf_counter() - start


def confirming(numbers: range) -> dict[str, Any]:
    return {"drafts": [{"action": "confirm", "link": link(number)} for number in numbers]}


def measure(address: str, count: int) -> None:
    def row(step: str, route: str, requests: list[dict[str, Any]]) -> None:
        print(
            f"| {step} | {1000 * median(seconds(address, route, one) for one in requests):.0f} ms |"
        )

    row("a page of the queue, with its counts", "queue", [{"status": "open"}] * REPEATS)
    row("the same, filtered by two words", "queue", [{"text": "etude 77"}] * REPEATS)
    row("one finding", "finding", [{"is_proposal": False, "link": link(7)}] * REPEATS)
    row("the list of names", "names", [{}] * REPEATS)
    singles = [confirming(range(n, n + 1)) for n in range(2 * REPEATS)]
    row("a decision, on disk", "decide", singles[:REPEATS])
    seconds(address, "decide", confirming(range(count - DECISIONS, count)))
    row(f"the same, after {DECISIONS:,} decisions", "decide", singles[REPEATS:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--findings", type=int, default=100_000)
    count = max(parser.parse_args().findings, DECISIONS)
    with tempfile.TemporaryDirectory() as folder:
        made_up(count).write(Path(folder) / "findings.ttl")
        command = [sys.executable, "-m", "sudoclink", "review", str(CATALOGUE.resolve())]
        command += ["--findings", "findings.ttl", "--port", "0", "--no-browser", "--quiet"]
        with psutil.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = re.findall(r"http\S+", server.stdout.readline())[0]
                print(f"| with {count:,} findings | cost |\n|---|---|")
                print(f"| start, in CPU time | {sum(server.cpu_times()[:2]):.1f} s |")
                measure(address, count)
                print(f"| memory | {server.memory_info().rss / 2**30:.2f} GiB |")
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
