"""Quality and speed of `sudoclink linkkeys`.

    python benchmarks/linkkeys.py cases DATA        the default selection, as the command runs it
    python benchmarks/linkkeys.py published DATA    the published selections
    python benchmarks/linkkeys.py variations DATA   the default selection on altered graphs
    python benchmarks/linkkeys.py scale             generated graphs, and the caps

DATA holds sameas/CASE/{left,right}.nt.gz with random/truth.tsv, linkkeys/spimbench/ as OAEI
publishes it, and duplicates/dblp-acm/.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

import pyoxigraph as ox

from sudoclink.errors import LimitError
from sudoclink.identity.keys import KeyOptions, discover_keys
from sudoclink.identity.linksets import read_linkset
from sudoclink.namespaces import RDF
from sudoclink.store import read_rdf, scratch_source

CASES = ("person1", "person2", "restaurants", "doremus", "spimbench")
PUBLISHED = ("top", "lksa", "sandwich", "psize", "antichains", "expand", "clusters")

Triples = list[ox.Triple]
Pairs = set[tuple[str, str]]


def load(data: Path, case: str) -> tuple[list[Path], Pairs]:
    if case == "spimbench":
        folder = data / "linkkeys" / case
        reference = {(a, b) for a, _, b in read_linkset(folder / "refalign.rdf.gz")}
        return [folder / "Abox1.nt.gz", folder / "Abox2.nt.gz"], reference
    folder = data / "sameas" / case
    with (folder / "random" / "truth.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    reference = {(row["subject"], right) for row in rows for right in row["correct"].split()}
    return [folder / "left.nt.gz", folder / "right.nt.gz"], reference


def in_scope(graphs: list[Triples], reference: Pairs) -> list[set[str]]:
    """On each side, the instances of the classes that the reference covers."""
    scope = []
    for side, graph in enumerate(graphs):
        named = {pair[side] for pair in reference}
        types = [(s.value, o.value) for s, p, o in graph if p.value == RDF + "type"]
        classes = {kind for subject, kind in types if subject in named}
        scope.append({subject for subject, kind in types if kind in classes})
    return scope


def score(links: Pairs, reference: Pairs, scope: list[set[str]]) -> tuple[float, float, float]:
    links = {(a, b) for a, b in links if a in scope[0] or b in scope[1]}
    right = len(links & reference)
    return (
        right / max(len(links), 1),
        right / max(len(reference), 1),
        2 * right / max(len(links) + len(reference), 1),
    )


def discovered(graphs: list[Triples], **options: object) -> Pairs:
    found = discover_keys(*map(scratch_source, graphs), KeyOptions(**options))
    return {(a, b) for a, _, b in found.links}


def run_command(files: list[Path], *options: str) -> tuple[Pairs, str]:
    """The links that the command writes, and a line on its cost and its messages."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "links.nt"
        command = [Path(sys.executable).with_name("sudoclink"), "linkkeys", *files, "--quiet"]
        start = time.perf_counter()
        with subprocess.Popen(
            [*command, "--links", output, *options],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        ) as process:
            messages = process.stderr.read()
            usage = os.wait4(process.pid, 0)[2]
        cost = (
            f"{time.perf_counter() - start:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s CPU), "
            f"{usage.ru_maxrss / 1024:.0f} MB"
        )
        links = {(s.value, o.value) for s, _, o in read_rdf(output)} if output.exists() else set()
    return links, "\n    ".join([cost, *messages.splitlines()])


def report(name: str, scores: tuple[float, float, float], cost: str = "") -> None:
    print("{:28} P {:.3f}  R {:.3f}  F1 {:.3f}  {}".format(name, *scores, cost), flush=True)


def cases(data: Path) -> None:
    for case in CASES:
        files, reference = load(data, case)
        links, cost = run_command(files)
        scope = in_scope([list(read_rdf(path)) for path in files], reference)
        report(case, score(links, reference, scope), cost)
    graphs, reference = bibliographies(data / "duplicates" / "dblp-acm")
    report("dblp-acm", score(discovered(graphs), reference, in_scope(graphs, reference)))


def bibliographies(folder: Path) -> tuple[list[Triples], Pairs]:
    """One catalogue cut in two: the records of each pair go apart, and the others by turns."""
    reference = {tuple(line.split()) for line in (folder / "pairs.tsv").read_text().splitlines()}
    graph = list(read_rdf(folder / "catalogue.ttl.gz"))
    records = sorted({s.value for s, _, _ in graph if isinstance(s, ox.NamedNode)})
    side = {record: number % 2 for number, record in enumerate(records)}
    side |= {record: number for pair in reference for number, record in enumerate(pair)}
    halves = [{record for record in records if side[record] == number} for number in (0, 1)]
    return [keeping(graph, half, set(records)) for half in halves], reference


def keeping(graph: Triples, kept: set[str], records: set[str]) -> Triples:
    """The graph without the other records, nor the nodes that only they lead to."""
    targets = defaultdict(list)
    for subject, _, target in graph:
        if not isinstance(target, ox.Literal) and target.value not in records:
            targets[subject.value].append(target.value)

    def reach(starts: set[str]) -> set[str]:
        seen, waiting = set(starts), list(starts)
        while waiting:
            new = set(targets[waiting.pop()]) - seen
            seen |= new
            waiting += new
        return seen

    dropped = reach(records - kept) - reach(kept)
    return [t for t in graph if t.subject.value not in dropped and t.object.value not in dropped]


def published(data: Path) -> None:
    print(f"{'F1':12}", *(f"{name:>10}" for name in PUBLISHED))
    for case in CASES:
        files, reference = load(data, case)
        graphs = [list(read_rdf(path)) for path in files]
        scope, cells = in_scope(graphs, reference), []
        for select in PUBLISHED:
            try:
                cells.append(f"{score(discovered(graphs, select=select), reference, scope)[2]:.2f}")
            except LimitError:
                cells.append("cap")
        print(f"{case:12}", *(f"{cell:>10}" for cell in cells), flush=True)


def variations(data: Path) -> None:
    for case in CASES:
        files, reference = load(data, case)
        graphs = [list(dict.fromkeys(read_rdf(path))) for path in files]
        scope = in_scope(graphs, reference)
        for name, altered, expected in altered_graphs(graphs, reference):
            report(f"{case}, {name}", score(discovered(altered), expected, scope))


def altered_graphs(graphs: list[Triples], reference: Pairs) -> Iterator[tuple]:
    yield (
        "no types",
        [[t for t in g if t.predicate.value != RDF + "type"] for g in graphs],
        reference,
    )
    draw = random.Random(0)
    thinned = [
        [t for t in graph if not isinstance(t.object, ox.Literal) or draw.random() > 0.25]
        for graph in graphs
    ]
    yield "75% of literals", thinned, reference
    records = [{pair[side] for pair in reference} for side in (0, 1)]
    order = draw.sample(sorted(records[0]), len(records[0]))
    ours, theirs = set(order[: len(order) * 7 // 10]), set(order[len(order) * 3 // 10 :])
    kept = [ours, {b for a, b in reference if a in theirs}]
    partial = [keeping(*each) for each in zip(graphs, kept, records, strict=True)]
    yield "40% of links", partial, {(a, b) for a, b in reference if a in ours & theirs}


def write_people(folder: Path, size: int, *, identifier: bool) -> tuple[list[Path], Pairs]:
    """Four fifths of the people are on both sides. A tenth of the right values are misspelt,
    and nearly everyone has the same country."""
    draw = random.Random(0)
    total = size * 6 // 5

    def skewed(kinds: int) -> list[int]:
        weights = list(accumulate(1 / (rank + 10) for rank in range(kinds)))
        return draw.choices(range(kinds), cum_weights=weights, k=total)

    columns = {
        "forename": skewed(2_000),
        "surname": skewed(30_000),
        "town": skewed(3_000),
        "born": [draw.randrange(30_000) for _ in range(total)],
        "country": [int(draw.random() < 0.05) for _ in range(total)],
    } | ({"number": list(range(total))} if identifier else {})
    files = []
    for side, people in (("left", range(size)), ("right", range(total - size, total))):
        base = f"http://{side}.example/"
        files.append(folder / f"{side}.nt")
        with files[-1].open("w") as out:
            for person in people:
                out.write(f"<{base}{person}> <{RDF}type> <{base}Person> .\n")
                for name, values in columns.items():
                    slip = f"x{person}" if side == "right" and draw.random() < 0.1 else ""
                    out.write(
                        f'<{base}{person}> <{base}{name}> "{name} {values[person]}{slip}" .\n'
                    )
    both = range(total - size, size)
    return files, {(f"http://left.example/{n}", f"http://right.example/{n}") for n in both}


def write_exploding_lattice(folder: Path) -> list[Path]:
    """Each left resource lacks another of 40 properties: 2^40 candidates."""
    files = [folder / "left.nt", folder / "right.nt"]
    for path, subjects in zip(files, (range(40), [40]), strict=True):
        lines = (
            f'<urn:s:{s}> <urn:p:{p}> "{p}" .\n' for s in subjects for p in range(40) if s != p
        )
        path.write_text("".join(lines))
    return files


def scale(size: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, identifier, options in (
            ("people", True, []),
            ("people, no identifier", False, []),
            ("people, lksa", True, ["--select", "lksa"]),
        ):
            files, reference = write_people(folder, size, identifier=identifier)
            links, cost = run_command(files, *options)
            report(title, score(links, reference, [{a for a, _ in links}, set()]), cost)
        print(
            "exploding lattice:", run_command(write_exploding_lattice(folder), "--select", "top")[1]
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parts = parser.add_subparsers(required=True)
    for part in (cases, published, variations):
        command = parts.add_parser(part.__name__)
        command.add_argument("data", type=Path)
        command.set_defaults(run=part)
    command = parts.add_parser("scale")
    command.add_argument("--size", type=int, default=100_000, help="subjects in each graph")
    command.set_defaults(run=scale)
    arguments = vars(parser.parse_args())
    arguments.pop("run")(**arguments)


if __name__ == "__main__":
    main()
