"""Measure `sudoclink duplicates`: its accuracy on DBLP-ACM, and its time on made-up catalogues.

python benchmarks/duplicates.py accuracy DATA
python benchmarks/duplicates.py scale [RECORDS ...]
"""

import argparse
import json
import random
import tempfile
from collections.abc import Iterable, Iterator
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from made_up_words import vocabulary
from measuring import measured

from sudoclink.arrays import number
from sudoclink.blocking.arrays import components, members
from sudoclink.blocking.records import duplicate_groups
from sudoclink.catalogue import read_catalogue
from sudoclink.catalogue.titles import title_key
from sudoclink.duplicates import DuplicateOptions, find_duplicates
from sudoclink.duplicates.candidates import candidate_pairs
from sudoclink.duplicates.representation import represent
from sudoclink.duplicates.separation import record_blocks
from sudoclink.duplicates.shapes import THOROUGH
from sudoclink.duplicates.sketches import Sketches
from sudoclink.findings import Proposal, read_findings
from sudoclink.store import open_source

Pairs = set[frozenset[str]]
ON_DISK = ("--memory-triples", 0)
PREFIXES = """@prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> .
@prefix rel: <http://id.loc.gov/vocabulary/relators/> .
@prefix d: <http://example.org/document/> .
@prefix p: <http://example.org/person/> .
"""


def scores(found: Pairs, truth: Pairs) -> str:
    right = len(found & truth)
    figures = right / max(len(found), 1), right / len(truth), 2 * right / (len(found) + len(truth))
    return " | ".join(f"{figure:.3f}" for figure in figures)


def proposed(merges: Iterable[Proposal], least: float = 0.5) -> Pairs:
    return {frozenset((m.link.subject, m.link.object)) for m in merges if m.confidence >= least}


def within(groups: Iterable[Iterable[int]], iris: list[str]) -> Pairs:
    return {frozenset((iris[a], iris[b])) for group in groups for a, b in combinations(group, 2)}


def closure(pairs: Pairs) -> Pairs:
    ends, iris = number(iri for pair in pairs for iri in pair)
    return within(members(components(len(iris), ends[::2], ends[1::2])), iris)


def accuracy(data: Path) -> None:
    case = data / "duplicates" / "dblp-acm"
    truth = {frozenset(line.split()) for line in (case / "pairs.tsv").read_text().splitlines()}
    with open_source(case / "catalogue.ttl.gz") as source:
        merges = find_duplicates(source).merges
        documents = list(read_catalogue(source, require_links=False).documents.values())
    iris = [document.iri for document in documents]
    candidates = zip(
        *candidate_pairs(Sketches.of(documents), DuplicateOptions().window).pairs, strict=True
    )
    methods = {
        "equal titles": within(members(number(title_key(d.title) for d in documents)[0]), iris),
        "subset order alone": within(members(record_blocks(represent(documents), THOROUGH)), iris),
        "all candidate pairs": within(candidates, iris),
        "proposals of at least 0.5": proposed(merges),
        "the same, with the pairs that they imply": closure(proposed(merges)),
        "the quick search of an audit": within(duplicate_groups(documents), iris),
    }
    print("| pairs | number | precision | recall | F1 |\n|---|---|---|---|---|")
    for method, pairs in methods.items():
        print(f"| {method} | {len(pairs):,} | {scores(pairs, truth)} |")
    print("\n| confidence | proposals | right |\n|---|---|---|")
    for low, high in ((0.2, 0.5), (0.5, 0.9), (0.9, 0.98), (0.98, 1.01)):
        band = proposed(merges, low) - proposed(merges, high)
        print(f"| {low} to {min(high, 1)} | {len(band):,} | {len(band & truth):,} |")


class Book(NamedTuple):
    title: str
    year: int
    publisher: str
    authors: tuple[int, ...]


def entered_again(book: Book, rng: random.Random) -> Book:
    slip = rng.randrange(2, len(book.title))
    return rng.choice(
        (
            book._replace(title=book.title.upper()),
            book._replace(title=book.title[:slip] + book.title[slip + 1 :]),
            book._replace(title=f"{book.title} : an essay"),
            book._replace(authors=book.authors[:1]),
            book._replace(publisher=f"{book.publisher} Press"),
        )
    )


def made_up(size: int, truth: Pairs) -> Iterator[str]:
    """Of the books, 5% are entered twice, 3% have a later edition, and 2% have two volumes."""
    rng = random.Random(size)
    sizes = (60_000, size // 12, 1_500, 900)
    terms, surnames, forenames, houses = (vocabulary(rng, count) for count in sizes)
    people, written = size // 3, 0
    yield PREFIXES
    for person in range(people):
        name = f"{surnames(1)[0]}, {forenames(1)[0]}".title()
        yield f'p:{person} a foaf:Person ; foaf:name "{name}" .\n'
    while written < size:
        authors = {int(people * rng.random() ** 2) for _ in range(rng.choice((1, 1, 1, 2, 2, 4)))}
        title = " ".join(terms(rng.randint(2, 8))).capitalize()
        books = [Book(title, rng.randint(1900, 2020), houses(1)[0].title(), tuple(authors))]
        if (kind := rng.random()) < 0.05:
            books.append(entered_again(books[0], rng))
            truth.add(frozenset(f"http://example.org/document/{written + n}" for n in (0, 1)))
        elif kind < 0.08:
            books.append(books[0]._replace(year=books[0].year + rng.randint(1, 9)))
        elif kind < 0.10:
            books = [books[0]._replace(title=f"{title}. Volume {n}") for n in (1, 2)]
        for book in books:
            yield (
                f'd:{written} dc:title {json.dumps(book.title)} ; dc:date "{book.year}" ; '
                f'dc:publisher "{book.publisher}" ; '
                f"rel:aut {', '.join(f'p:{author}' for author in book.authors)} .\n"
            )
            written += 1


def scale(sizes: list[int]) -> None:
    print("| records | store | seconds | GB | precision | recall | F1 |\n" + "|---" * 7 + "|")
    stages = {}
    for size in sizes:
        with tempfile.TemporaryDirectory() as folder:
            catalogue, output = Path(folder, "catalogue.ttl"), Path(folder, "findings.ttl")
            truth: Pairs = set()
            with catalogue.open("w") as file:
                file.writelines(made_up(size, truth))
            stores = {"default": ()} | ({"on disk": ON_DISK} if size == max(sizes) else {})
            for store, options in stores.items():
                run = measured("duplicates", catalogue, "--output", output, *options)
                stages[size, store] = run.stages
                print(
                    f"| {size:,} | {store} | {run.seconds:.0f} | {run.gigabytes:.2f} "
                    f"| {scores(proposed(read_findings(output).merges), truth)} |",
                    flush=True,
                )
    for (size, store), seconds in stages.items():
        print(f"\n{size:,}, {store}:", ", ".join(f"{s} {t:.0f} s" for s, t in seconds.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    measures = parser.add_subparsers(dest="measure", required=True)
    measures.add_parser("accuracy").add_argument("data", type=Path)
    measures.add_parser("scale").add_argument("sizes", type=int, nargs="*")
    arguments = parser.parse_args()
    if arguments.measure == "accuracy":
        accuracy(arguments.data)
    else:
        scale(arguments.sizes or [100_000, 300_000, 1_000_000])


if __name__ == "__main__":
    main()
