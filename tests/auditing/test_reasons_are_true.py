"""Every year, count and quoted value of a reason is in the records, and is the named person's.

The records are made here, so the test knows them without asking the product.
"""

import re
from itertools import pairwise
from random import Random
from typing import NamedTuple

from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.special import expit

from sudoclink.findings import ProposalKind, Verdict
from tests.auditing.shelves import EX, Shelf

QUOTE = re.compile(r"“([^”]*)”|« ([^»]*) »")
YEAR = re.compile(r"\b\d{4}\b")
HAS = re.compile(
    r"has (no|one|\d+) (?:other )?works?(?: \((\d+)-?(\d*)\))?"
    r"(?:, (all|one|\d+)(?: of them)? on “([^”]*)”)?"
)
THEIR_WORKS = re.compile(r"this person’s (one|\d+) other works?(?: \((\d+)-?(\d*)\))?")
SPAN = re.compile(r"works (?:date from |\()(\d{4})-?(\d*)\)?\.$")


class Book(NamedTuple):
    title: str
    year: int
    subject: str
    publisher: str
    partner: str
    credit: str

    @property
    def values(self):
        words = f"{self.title} {self.subject}".split()
        return {self.title, self.subject, self.publisher, self.partner, *words}


class Records:
    """Namesakes with words of their own, and some books under the wrong one."""

    def __init__(self, seed):
        random, self.shelf, self.books, self.births = Random(seed), Shelf(), {}, {}

        def word():
            return "".join(random.choice("bdfgklmnprtvz") + random.choice("aeiou") for _ in "abc")

        people = [f"p{number}" for number in range(random.randint(2, 4))]
        for person in people:
            start = random.randint(1900, 1990)
            life = {"birth": start - random.randint(20, 40)} if random.random() < 0.6 else {}
            self.shelf.person(person, **life)
            self.births[EX + person] = life.get("birth")
            words, subjects, publishers = ([word().title() for _ in range(n)] for n in (9, 3, 2))
            partners = [f"{word().title()}, {word().title()}" for _ in range(2)]
            for number in range(random.randint(1, 12)):
                credit = random.choices([person, random.choice(people)], [4, 1])[0]
                title = " ".join([word(), *random.sample(words, 3), word(), word()])
                details = map(random.choice, (subjects, publishers, partners))
                book = Book(title, start + random.randint(0, 25), *details, EX + credit)
                self.books[EX + (key := f"{person}-{number}")] = book
                self.shelf.book(
                    key,
                    title,
                    book.year,
                    credit,
                    book.partner,
                    subject=book.subject,
                    publisher=book.publisher,
                )
        self.findings = self.shelf.audit()
        self.misplaced = {found.link.subject for found in self.findings.invalid}

    def of(self, person, but=None, misplaced=False):
        return [
            book
            for iri, book in self.books.items()
            if book.credit == person and iri != but and (iri in self.misplaced) is misplaced
        ]


def quotes(text):
    return [english or french for english, french in QUOTE.findall(text)]


def number(words):
    return {"no": 0, "one": 1}.get(words.lower()) if words.isalpha() else int(words)


def check_span(first, last, books):
    if first:
        years = [book.year for book in books]
        assert (int(first), int(last or first)) == (min(years), max(years))


def check_person(text, records, person, document):
    """A sentence that speaks of this person alone."""
    books = records.of(person, document)
    assert set(quotes(text)) <= {value for book in books for value in book.values}
    assert set(map(int, YEAR.findall(text))) <= {records.births[person], *(b.year for b in books)}
    for year in re.findall(r"born in (\d+)", text):
        assert int(year) == records.births[person]
    for title, year in re.findall(r"“([^”]*)” \((\d+)\)", text):
        assert (title, int(year)) in {(book.title, book.year) for book in books}
    if stated := HAS.search(text):
        count, first, last, share, subject = stated.groups()
        assert number(count) == len(books)
        check_span(first, last, books)
        if subject:
            on_subject = [book for book in books if book.subject == subject]
            assert len(on_subject) == (len(books) if share == "all" else number(share))
            assert quotes(text)[-1] in {book.title for book in on_subject}
        aside = re.search(r"besides (\w+) that", text)
        assert (number(aside[1]) if aside else 0) == len(records.of(person, document, True))


def check_sentence(text, records, person, document):
    own, books = records.books[document], records.of(person, document)
    theirs = {value for book in books for value in book.values}
    if text.startswith(("This person has", "The linked person has", "A namesake,")):
        check_person(text, records, person, document)
    elif text.startswith("It is a work"):
        assert text == f"It is a work of {own.year} on “{own.subject}”."
    elif text.startswith(("It shares", "Those that do")):
        assert set(quotes(text)) <= own.values & theirs
    elif "are not found in" in text:
        assert set(quotes(text)) <= own.values - theirs
    elif text.startswith("It dates from"):
        year, *others = map(int, YEAR.findall(text))
        assert year == own.year
        if span := SPAN.search(text):
            check_span(*span.groups(), books)
        else:
            assert set(others) <= {records.births[person]}
    elif stated := THEIR_WORKS.search(text):
        assert number(stated[1]) == len(books)
        check_span(stated[2], stated[3], books)
    elif re.match(r"\w+ other works? that", text):
        assert number(text.split()[0]) == len(records.of(person, document, True))
    elif text.startswith("Compared with"):
        linked = books + records.of(person, document, True)
        assert (*quotes(text), int(YEAR.search(text)[0])) in {(b.title, b.year) for b in linked}
    elif portrait := re.search(r"\[(.*)\]", text):
        assert any(describes(portrait[1], records, other) for other in records.births)
    elif text.startswith("It came out in"):
        assert list(map(int, YEAR.findall(text))) == [own.year, records.births[person]]
    else:
        assert not quotes(text), "This sentence states a fact that nothing above has checked."
        assert not YEAR.search(text), "This sentence states a year that nothing above has checked."


def describes(portrait, records, person):
    books, birth = records.of(person), records.births[person]
    years = sorted({book.year for book in books})
    span = "-".join(map(str, dict.fromkeys(years[:1] + years[-1:])))
    true = {f"born in {birth}", f"works of {span}"}
    true |= {part for book in books for part in (book.subject, f"“{book.title}”")}
    return set(portrait.split(" · ")) <= true


def check(comment, records, person, document, rival=None):
    sentences = re.split(r"(?<=\.) (?=[A-Z])", comment.en)
    kept = {merge.link.subject: merge.link.object for merge in records.findings.merges}
    for sentence, following in pairwise([*sentences, ""]):
        person = rival if sentence.startswith("A namesake,") else person
        is_borrowed = following.startswith("That comes from")
        check_sentence(sentence, records, kept[person] if is_borrowed else person, document)
    assert re.findall(r"\d+", comment.fr) == re.findall(r"\d+", comment.en)
    assert quotes(comment.fr) == quotes(comment.en)


def check_bars(finding, evidence):
    weights = [piece.weight for piece in evidence if piece.weight is not None]
    assert abs(expit(sum(weights)) - finding.confidence) < 0.005
    for piece in evidence:
        if piece.weight is not None and piece.criterion != "prior":
            assert piece.weight != 0
            assert (piece.weight < 0) is piece.value.startswith(("-", "never"))
    wholes = {piece.weight > 0 for piece in evidence if piece.criterion in ("likeness", "cluster")}
    assert len(wholes) < 2


@given(st.integers(0, 10**6))
@example(0)
@example(783)
@settings(max_examples=25, deadline=None, derandomize=True)
def test_every_fact_of_a_reason_is_in_the_records_of_the_person_named(seed):
    records = Records(seed)
    for found in records.findings.assessments:
        document, _, linked = found.link
        relinks = [repair for repair in found.repairs if repair.kind is ProposalKind.RELINK]
        check(found.comment, records, linked, document, relinks[0].link.object if relinks else None)
        for piece in (*found.evidence, *(piece for one in relinks for piece in one.evidence)):
            check(piece.comment, records, piece.candidate or linked, document)
        check_bars(found, [piece for piece in found.evidence if piece.candidate is None])
        for repair in relinks:
            target = repair.link.object
            if records.of(target) or records.births[target]:
                assert describes(re.search(r"\[(.*)\]", repair.comment.en)[1], records, target)
        if found.verdict in (Verdict.INVALID, Verdict.DOUBTFUL):
            assert str(records.books[document].year) in found.comment.en


def test_the_records_made_here_do_have_flagged_links_with_namesakes():
    comments = [found.comment.en for seed in (0, 5) for found in Records(seed).findings.invalid]
    assert sum(len(HAS.findall(comment)) == 2 for comment in comments) == 4
