"""Pairwise precision and recall of "same top-level institution", beside exact strings.

    python benchmarks/institutions.py gold_affiliation_annotations.csv.gz

The file is the gold set of S2AFF (Allen Institute for AI). Each split is resolved on its own, and
without a list of known institutions. A pair of rows is true when they share a label, and found
when they share a top-level institution.
"""

import argparse
import ast
import csv
import gzip
import time
from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import combinations
from pathlib import Path

from sudoclink.catalogue.affiliations import top_level_keys
from sudoclink.catalogue.text import words
from sudoclink.institutions import resolve_institutions

SPLITS = {"train": ("train",), "val": ("val",), "test": ("test",), "all": ("train", "val", "test")}


def pairs(labels: Iterable[Iterable[Hashable]]) -> set[tuple[int, int]]:
    """Rows may have several labels, so pairs are listed and not counted from a table."""
    rows = defaultdict(list)
    for row, own in enumerate(labels):
        for label in set(own):
            rows[label].append(row)
    return {pair for members in rows.values() for pair in combinations(members, 2)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("gold", type=Path)
    parser.add_argument("--split", action="append", choices=SPLITS, help="the default is each")
    arguments = parser.parse_args()
    with gzip.open(arguments.gold, "rt", encoding="utf-8", newline="") as file:
        table = list(csv.DictReader(file))
    print("| split | strings | true pairs | method | precision | recall | F1 |")
    print("|---|---|---|---|---|---|---|")
    for split in arguments.split or SPLITS:
        rows = [row for row in table if row["split"] in SPLITS[split]]
        strings = [row["original_affiliation"] for row in rows]
        true = pairs(ast.literal_eval(row["labels"]) for row in rows)
        started = time.process_time()
        found = resolve_institutions(strings)
        seconds = time.process_time() - started
        methods = {
            "exact string": ([text] for text in strings),
            "same words": ([" ".join(words(text))] for text in strings),
            "key of one string": map(top_level_keys, strings),
            "`institutions`": map(found.institutions_of, strings),
        }
        for method, labels in methods.items():
            given = pairs(labels)
            right = len(given & true)
            precision = f"{right / len(given):.3f}" if given else "no pair"
            print(
                f"| {split} | {len(rows):,} | {len(true):,} | {method} | {precision} "
                f"| {right / len(true):.3f} | {2 * right / (len(given) + len(true)):.3f} |"
            )
    print(f"\nCPU time to resolve the last split: {seconds:.2f} s.")


if __name__ == "__main__":
    main()
