"""A seeded catalogue with namesakes, strays, unlinked names, source notes and `https` twins."""

from random import Random

BASE = "http://example.org/"
AUTHOR = "http://id.loc.gov/vocabulary/relators/aut"
HEADER = """
@prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> .
@prefix rel: <http://id.loc.gov/vocabulary/relators/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""


def person(number):
    return f"{BASE}person/{number}"


def _word(random):
    return "".join(random.choice("bdfgklmprtvz") + random.choice("aeiou") for _ in range(3))


def made_up(names=30, seed=0):
    """Turtle. Persons 2n and 2n + 1 have one name, and write on different things."""
    random = Random(seed)
    headings = [f"{_word(random).title()}, {_word(random).title()}" for _ in range(names)]
    common = [_word(random) for _ in range(25)]
    lines = [HEADER, f'<{BASE}university> a foaf:Organization ; foaf:name "Université de Pau" .']
    for number in range(2 * names):
        lines.append(f'<{person(number)}> a foaf:Person ; foaf:name "{headings[number // 2]}" .')
        jargon, friend = [_word(random) for _ in range(5)], random.randrange(2 * names)
        start = random.randint(1900, 2000)
        for rank in range(random.randint(1, 9)):
            title = " ".join([*random.sample(jargon, 3), *random.sample(common, 2)]).capitalize()
            year, luck = start + random.randrange(20), random.random()
            author = f"<{person(number ^ (luck < 0.08))}>"
            if luck > 0.92:
                author = f'[ foaf:name "{headings[number // 2]}" ]'
            elif luck > 0.85:
                author = author.replace("http:", "https:")
            facts = [f'dc:title "{title}"', f'dc:date "{year}"', f"rel:aut {author}"]
            if random.random() < 0.4 and friend // 2 != number // 2:
                facts.append(f"rel:aut <{person(friend)}>")
            if random.random() < 0.1:
                facts.append(f"rel:dgg <{BASE}university>")
            lines.append(f"<{BASE}document/{number}-{rank}> {' ; '.join(facts)} .")
            if random.random() < 0.1:
                note = f"{title} / {headings[number // 2]}, {year}"
                lines.append(
                    f"<{BASE}record/{number}> foaf:primaryTopic <{person(number)}> ; "
                    f'skos:editorialNote "{note}" .'
                )
    return "\n".join(lines) + "\n"
