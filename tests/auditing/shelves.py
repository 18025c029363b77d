"""Small catalogues, written a line a book, and their audits."""

import json
from pathlib import Path
from random import Random

import pyoxigraph as ox

import sudoclink
from sudoclink.namespaces import REL
from sudoclink.terms import Link

EX = "http://example.org/"
EXAMPLE = Path(__file__).parents[2] / "examples" / "catalogue.ttl"
_PREFIXES = f"""
@prefix : <{EX}> .
@prefix bibo: <http://purl.org/ontology/bibo/> .
@prefix bio: <http://purl.org/vocab/bio/0.1/> .
@prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> .
@prefix rel: <{REL}> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""
FIELDS = {
    "bees": ("honeybee hive pollen swarm queen nectar", "Beekeeping", "Apis Press", "Holm, Greta"),
    "ships": ("hull keel rigging schooner harbour anchor", "Shipping", "Quay Books", "Diaz, Ramon"),
    "tax": ("levy excise audit revenue tariff ledger", "Taxation", "Lex House", "Sato, Emi"),
}


def link(document, authority, role="aut"):
    return Link(EX + document, REL + role, EX + authority)


def quoted(text):
    return json.dumps(str(text), ensure_ascii=False)


class Shelf:
    def __init__(self):
        self.lines = []

    def person(self, key, heading="Novak, Irena", *, note=None, variant=None, **life):
        self.lines.append(f":{key} a foaf:Person ; skos:prefLabel {quoted(heading)} .")
        if variant:
            self.lines.append(f":{key} skos:altLabel {quoted(variant)} .")
        if note:
            self.lines.append(
                f":of-{key} foaf:primaryTopic :{key} ; skos:editorialNote {quoted(note)} ."
            )
        for event, year in life.items():
            self.lines.append(f':{key} bio:event [ a bio:{event.title()} ; bio:date "{year}" ] .')

    def book(
        self, key, title, year, *people, role="aut", subject=None, publisher=None, thesis=False
    ):
        """A person with a comma is an unlinked name."""
        facts = [f"a bibo:{'Thesis' if thesis else 'Book'}", f"dc:title {quoted(title)}"]
        for name, value in (("date", year), ("subject", subject), ("publisher", publisher)):
            facts += [f"dc:{name} {quoted(value)}"] if value else []
        for person in people:
            who = (
                f"[ a foaf:Person ; foaf:name {quoted(person)} ]" if "," in person else f":{person}"
            )
            facts.append(f"rel:{role} {who}")
        self.lines.append(f":{key} {' ; '.join(facts)} .")

    def on(self, field, key, person, year=2000):
        """A book in one of the `FIELDS`, with that field's usual co-author and publisher."""
        words, subject, publisher, partner = FIELDS[field]
        title = " ".join(Random(key).sample(words.split(), 3)).capitalize() + f" in {key * 2}"
        self.book(key, title, year, person, partner, subject=subject, publisher=publisher)

    def career(self, field, person, books=5, start=1995):
        for number in range(books):
            self.on(field, f"{person}-{field}{number}", person, start + 2 * number)

    def turtle(self):
        return _PREFIXES + "\n".join(self.lines) + "\n"

    def store(self):
        store = ox.Store()
        store.load(self.turtle(), ox.RdfFormat.TURTLE)
        return store

    def audit(self, **options):
        return sudoclink.audit(self.store(), **{"all": True} | options)


def namesakes():
    """A beekeeper and a shipwright of one name, with no error."""
    shelf = Shelf()
    for person, field in (("keeper", "bees"), ("wright", "ships")):
        shelf.person(person)
        shelf.career(field, person)
    return shelf


def crowd(seed, names=12):
    """Several names, each of a few people with vocabularies of their own, and some errors."""
    random, shelf = Random(seed), Shelf()

    def word():
        return "".join(random.choice("bdfgklmnprstvz") + random.choice("aeiou") for _ in range(3))

    for name in range(names):
        heading = f"{word().title()}, {word().title()}"
        people = [f"p{name}-{number}" for number in range(random.randint(2, 3))]
        for person in people:
            shelf.person(person, heading)
            words = [word() for _ in range(9)]
            friends = [f"{word().title()}, {word().title()}" for _ in range(3)]
            for number in range(random.randint(1, 16)):
                credit = random.choices([person, random.choice(people), heading], [20, 2, 1])[0]
                title = " ".join(random.sample(words, 4))
                company = random.sample(friends, random.randint(0, 2))
                shelf.book(
                    f"{person}-{number}", title, random.randint(1990, 2010), credit, *company
                )
    return shelf


def assessed(findings, document, authority=None):
    (found,) = (
        found
        for found in findings.assessments
        if found.link.subject == EX + document and authority in (None, found.link.object[len(EX) :])
    )
    return found


def invalid(findings):
    return {found.link.subject.removeprefix(EX) for found in findings.invalid}


def content(findings):
    return findings.assessments, findings.proposals, findings.conflicts
