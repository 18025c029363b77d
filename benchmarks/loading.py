"""How long sudoclink takes to load a file, beside pyoxigraph alone, and to read it back.

python benchmarks/loading.py CATALOGUE.nt
"""

import argparse
import gc
import time
from collections.abc import Callable
from pathlib import Path

import pyoxigraph as ox

from sudoclink.store import SourceOptions, open_source
from sudoclink.store.query import shipped
from sudoclink.store.statements import bare

ROUNDS = 2


def seconds(work: Callable[[], object]) -> float:
    """The least CPU time of a few rounds, without the time to free the result."""
    times = []
    for _ in range(ROUNDS):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
        del result
    return min(times)


def bulk_load(path: Path) -> ox.Store:
    store = ox.Store()
    store.bulk_load(path=path)
    return store


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catalogue", type=Path)
    path = parser.parse_args().catalogue
    gc.disable()
    everything = shipped("everything.rq")
    in_memory = SourceOptions(memory_triples=2**62)
    skipping = SourceOptions(memory_triples=2**62, skip_bad_lines=True)
    times = {
        "pyoxigraph's bulk load": seconds(lambda: bulk_load(path)),
        "open_source": seconds(lambda: open_source(path, in_memory)),
        "open_source, skipping bad lines": seconds(lambda: open_source(path, skipping)),
    }
    with open_source(path, in_memory) as source:
        times["every triple, by statements"] = seconds(lambda: source.statements(everything))
        times["every triple, by construct"] = seconds(
            lambda: [tuple(map(bare, triple)) for triple in source.construct(everything)]
        )
    print("| step | CPU seconds | times the bulk load |\n|---|---|---|")
    for step, spent in times.items():
        print(f"| {step} | {spent:.2f} | {spent / next(iter(times.values())):.2f} |")


if __name__ == "__main__":
    main()
