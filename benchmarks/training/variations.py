"""Blocks made from those of the labelled cases: mended, mixed anew, or made to look like books."""

from collections import Counter, defaultdict
from dataclasses import replace

from sudoclink.auditing.planting import Namesakes, Planted, relinked
from sudoclink.catalogue.model import Authority
from sudoclink.text.values import Citation, Years


def thinned(entity, random, keep_people):
    document = entity.document
    people = (entity.contribution, *list(entity.co_contributions())[: random.randint(1, 2)])
    return replace(
        entity,
        document=replace(
            document,
            contributions=people if random.random() < keep_people else people[:1],
            subjects=document.subjects[:3] if random.random() < 0.6 else (),
            series=document.series if random.random() < 0.5 else (),
        ),
    )


def _redated(entity, year):
    date = Years(year, year) if year else None
    return replace(entity, document=replace(entity.document, date=date))


def in_another_age(authority, own, random):
    """A library's namesakes span centuries, some have life dates, and old books are reprinted."""
    shift = random.choice((0, 0, 0, 0, 0, 15, 30, 50, 75, 120))
    years = [entity.document.date and entity.document.date.first - shift for entity in own]
    if any(years) and random.random() < 0.4:
        born = min(filter(None, years)) - random.randint(22, 45)
        died = max(filter(None, years)) + random.randint(0, 20)
        death = Years(died, died) if shift >= 50 else None
        authority = replace(authority, birth=Years(born, born), death=death)
    if shift >= 75:
        years = [random.randint(1960, 2015) if random.random() < 0.08 else year for year in years]
    return authority, list(map(_redated, own, years))


def _links(block):
    links = defaultdict(list)
    for entity in block.entities:
        links[entity.contribution.authority].append(entity)
    return links


def reshuffled(blocks, random):
    """The same names, each now borne by some other person, who keeps most of their works.

    A case has few pairs of namesakes, and a model fitted on those alone learns them by heart.
    """
    bodies = [own for block in blocks for iri, own in _links(block).items() if iri]
    bodies.sort(key=lambda own: len(own) * random.uniform(0.5, 2))
    sizes = Counter(entity.contribution.authority for block in blocks for entity in block.entities)
    seats = [(a, sizes[a.iri]) for block in blocks for a in block.authorities]
    seats = sorted((seat for seat in seats if seat[1]), key=lambda seat: seat[1])
    given = {authority.iri: own for (authority, _), own in zip(seats, bodies, strict=True)}
    for block in blocks:
        entities = [
            relinked(entity, authority)
            for authority in block.authorities
            for rank, entity in enumerate(given.get(authority.iri, ()))
            if rank == 0 or random.random() < 0.85
        ]
        yield Namesakes(tuple(entities), block.authorities)


def like_books(block, random):
    """Several small blocks, whose authorities mostly cite one of their own documents."""
    links = _links(block)
    authorities = [authority for authority in block.authorities if links[authority.iri]]
    random.shuffle(authorities)
    authorities.sort(
        key=lambda authority: authority.names[0].given[0] if authority.names[0].given else ""
    )
    while authorities:
        count = random.choice((1, 2, 2, 2, 3, 3, 4, 6, 9, 12, 15))
        chosen, authorities = authorities[:count], authorities[count:]
        held, entities = [], []
        for authority in chosen:
            own = links[authority.iri]
            own = random.sample(own, min(len(own), random.choice((3, 8, 20, 40))))
            keep_people = random.choice((0.1, 0.5, 0.8))
            own = [thinned(entity, random, keep_people) for entity in own]
            authority, own = in_another_age(authority, own, random)
            if random.random() < 0.75:
                source = own[0].document
                authority = replace(authority, citations=(Citation(source.title, "", source.date),))
                own = [relinked(entity, authority) for entity in own]
            held.append(authority)
            entities += own
        yield Namesakes(tuple(entities), tuple(held))


def with_truth(block, rows):
    """A real block, with each entity's true person. An authority is that of its right links."""
    found = [rows.get((e.document.iri, e.contribution.authority)) for e in block.entities]
    first, people = {}, {authority.iri: authority.iri for authority in block.authorities}
    for row in found:
        if row and row.label == "right" and row.person:
            people[row.object] = first.setdefault(row.person, row.object)
    truth = []
    for row in found:
        if row is None:
            truth.append("")
        elif row.label == "right":
            truth.append(people[row.object])
        elif row.correct:
            truth.append(people.get(row.correct[0], row.correct[0]))
        else:
            truth.append(f"urn:nobody:{row.person or len(truth)}")
    return Planted(block, tuple(truth), tuple(people.values()))


def corrected(real):
    """The block once mended. A person who was not in the file gets a bare authority."""
    authorities = {authority.iri: authority for authority in real.block.authorities}
    entities = []
    for entity, person in zip(real.block.entities, real.truth, strict=True):
        if person:
            authorities.setdefault(
                person, Authority(person, entity.contribution.name, entity.names)
            )
            entities.append(relinked(entity, authorities[person]))
    return Namesakes(tuple(entities), tuple(authorities.values()))


def intruded(blocks, random, rate):
    """Some authorities also get works by a stranger, as when links are made by name alone."""
    bodies = [(block, own) for block in blocks for iri, own in _links(block).items() if iri]
    for block in blocks:
        entities, links = list(block.entities), _links(block)
        truth = [entity.contribution.authority for entity in entities]
        for host in block.authorities:
            home, works = random.choice(bodies)
            if random.random() < rate and home is not block:
                count = min(len(works), len(links[host.iri]), int(random.paretovariate(0.8)))
                entities += (relinked(entity, host) for entity in random.sample(works, count))
                truth += [f"urn:nobody:{host.iri}"] * count
        people = tuple(authority.iri for authority in block.authorities)
        yield Planted(Namesakes(tuple(entities), block.authorities), tuple(truth), people)


def wrong_links(known):
    people = dict(zip((one.iri for one in known.block.authorities), known.people, strict=True))
    linked = (people.get(entity.contribution.authority) for entity in known.block.entities)
    pairs = zip(linked, known.truth, strict=True)
    return sum(bool(own and true and own != true) for own, true in pairs)
