"""A synthetic catalogue of books, some of which are entered twice."""

import json
import random
from collections.abc import Iterator
from typing import NamedTuple

from made_up_words import vocabulary

Pairs = set[frozenset[str]]
PREFIXES = """@prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> .
@prefix rel: <http://id.loc.gov/vocabulary/relators/> .
@prefix d: <http://example.org/document/> .
@prefix p: <http://example.org/person/> .
"""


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
