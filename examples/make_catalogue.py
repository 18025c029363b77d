"""Write a synthetic catalogue with some wrong links, to try calibration and large audits on.

python examples/make_catalogue.py LINKS FOLDER

FOLDER gets catalogue.nt, in the Sudoc vocabulary, and truth.tsv, which `sudoclink evaluate` reads.
Its errors are easier to find than real ones, so accuracy on it says little.
"""

import argparse
import random
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

SITE = "http://example.org/"
IS_A = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
AUTHOR = "http://id.loc.gov/vocabulary/relators/aut"
ELEMENTS = "http://purl.org/dc/elements/1.1/"
TERMS = "http://purl.org/dc/terms/"
FRIENDS = "http://xmlns.com/foaf/0.1/"
LINKS_PER_PERSON = 6
WRONG_SHARE = 0.03
"""Of the links whose person has a namesake."""

Choice = TypeVar("Choice")


class Field(NamedTuple):
    dewey: int
    jargon: list[str]
    publishers: list[str]
    members: list["Person"]


class Person(NamedTuple):
    iri: str
    name: str
    field: Field
    debut: int
    language: str
    interests: list[str]


class World:
    def __init__(self, links: int) -> None:
        self.rng = random.Random(links)
        self.everyday = self.words(3_000)
        self.fields = [
            Field(self.rng.randrange(100, 1000), self.words(80), self.words(4), [])
            for _ in range(40 + links // 1_000)
        ]
        population = max(links // LINKS_PER_PERSON, 2)
        surnames, forenames = self.words(population // 2), self.words(200)
        names = [
            f"{self.favouring_the_first(surnames)}, {self.favouring_the_first(forenames)}".title()
            for _ in range(population)
        ]
        self.bearers: dict[str, list[Person]] = {}
        self.people = [self.person(n, self.favouring_the_first(names)) for n in range(population)]

    def words(self, count: int) -> list[str]:
        pick = self.rng.choice
        lengths = (pick((3, 4, 4, 5)) for _ in range(count))
        return ["".join(pick("bdfgklmnprstv") + pick("aeiou") for _ in range(n)) for n in lengths]

    def favouring_the_first(self, choices: list[Choice]) -> Choice:
        return choices[int(len(choices) * self.rng.random() ** 1.7)]

    def person(self, number: int, name: str) -> Person:
        field = self.rng.choice(self.fields)
        debut, language = self.rng.randint(1920, 2005), self.rng.choice(("fre", "eng", "ger"))
        interests = self.rng.sample(field.jargon, 8)
        person = Person(f"{SITE}person/{number}", name, field, debut, language, interests)
        field.members.append(person)
        self.bearers.setdefault(name, []).append(person)
        return person

    def team(self) -> list[Person]:
        """Colleagues work in the same field, in the same years."""
        lead = self.favouring_the_first(self.people)
        met = self.rng.choices(lead.field.members, k=self.rng.choice((0, 0, 2, 6)))
        team = [lead, *(other for other in met if abs(other.debut - lead.debut) < 10)]
        return list({person.name: person for person in reversed(team)}.values())[::-1]

    def description(self, lead: Person) -> Iterator[tuple[str, str]]:
        sample = self.rng.sample
        title = sample(lead.interests, 1) + sample(lead.field.jargon, 2) + sample(self.everyday, 2)
        yield IS_A, "<http://purl.org/ontology/bibo/Book>"
        yield ELEMENTS + "title", f'"{" ".join(sample(title, len(title))).capitalize()}"'
        yield ELEMENTS + "date", f'"{lead.debut + self.rng.randrange(20)}"'
        yield ELEMENTS + "publisher", f'"{self.rng.choice(lead.field.publishers).title()}"'
        yield TERMS + "language", f"<http://id.loc.gov/vocabulary/iso639-2/{lead.language}>"
        if self.rng.random() < 0.6:
            yield TERMS + "subject", f"<http://dewey.info/class/{lead.field.dewey}/>"

    def linked_for(self, person: Person) -> Person:
        namesakes = self.bearers[person.name]
        if len(namesakes) > 1 and self.rng.random() < WRONG_SHARE:
            return self.rng.choice([other for other in namesakes if other is not person])
        return person


def write(links: int, folder: Path) -> None:
    world = World(links)
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "catalogue.nt").open("w") as triples, (folder / "truth.tsv").open("w") as truth:
        print("subject", "object", "label", "correct", "person", sep="\t", file=truth)
        for person in world.people:
            triples.write(f"<{person.iri}> <{IS_A}> <{FRIENDS}Person> .\n")
            triples.write(f'<{person.iri}> <{FRIENDS}name> "{person.name}" .\n')
        while links > 0:
            document, team = f"{SITE}document/{links}", world.team()[:links]
            for predicate, value in world.description(team[0]):
                triples.write(f"<{document}> <{predicate}> {value} .\n")
            for person in team:
                linked = world.linked_for(person)
                label = "right" if linked is person else "wrong"
                triples.write(f"<{document}> <{AUTHOR}> <{linked.iri}> .\n")
                print(document, linked.iri, label, person.iri, person.iri, sep="\t", file=truth)
            links -= len(team)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("links", type=int, help="how many links between documents and people")
    parser.add_argument("folder", type=Path)
    write(**vars(parser.parse_args()))
