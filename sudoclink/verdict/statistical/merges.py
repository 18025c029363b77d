"""Proposals to merge two authorities, with what their works have in common."""

from collections.abc import Iterator

import numpy as np

from sudoclink.arrays import Ints, best_in_group
from sudoclink.findings.model import Evidence, Proposal, ProposalKind
from sudoclink.findings.wording import joined
from sudoclink.namespaces import SAME_AS
from sudoclink.scoring.model import Measures, Stage
from sudoclink.scoring.scores import Scores, log_odds
from sudoclink.signals.holdings import NO_WORK, Holdings
from sudoclink.signals.phrasing import period
from sudoclink.signals.portrayal import has_works, name_person
from sudoclink.signals.quoting import in_words, sources_of
from sudoclink.signals.registry import Signals
from sudoclink.signals.shared_traits import SharedTraits
from sudoclink.signals.signal import LEAST_SHOWN
from sudoclink.terms import Link
from sudoclink.verdict import wording
from sudoclink.verdict.statistical.evidence import strength
from sudoclink.verdict.statistical.grading import LEAST_MERGE, rounded

_MOST_WORKS_CITED = 30


def _shared(
    holdings: Holdings, scores: Scores, signals: Signals, pair: int, weights: dict[str, float]
) -> Iterator[Evidence]:
    merges, entities = scores.merges, holdings.dossier.entities
    links = holdings.links(int(merges.small[pair]))[:_MOST_WORKS_CITED]
    shared = holdings.shared_keys(merges.overlap, pair, int(merges.large[pair]), NO_WORK)
    for signal in signals.listed:
        weight = round(sum(weights.get(name, 0) for name in signal.curves), 2)
        if weight >= LEAST_SHOWN and isinstance(signal, SharedTraits) and signal.is_telling:
            sources: dict[int, str] = {}
            for entity in links:
                sources |= sources_of(entities[entity], signal.kind)
            if values := signal.values(shared, sources):
                comment = wording.in_common(signal.noun, in_words(signal.kind, values))
                yield Evidence(signal.name, strength(weight), comment, weight=weight, values=values)


def _as_wholes(
    holdings: Holdings, people: tuple[int, int], likeness: float, weights: dict[str, float]
) -> Iterator[Evidence]:
    """Their likeness, the years of their works, and their births."""
    first, second = (holdings.dossier.authorities[person] for person in people)
    one, other = (holdings.shelf(person).oeuvre(NO_WORK) for person in people)
    if (weight := round(likeness, 2)) >= LEAST_SHOWN and one.size and other.size:
        sides = (
            has_works(wording.THE_FIRST, first, one),
            has_works(wording.THE_SECOND, second, other),
        )
        yield Evidence("likeness", strength(weight), joined([wording.ALIKE, *sides]), weight=weight)
    if one.span and other.span:
        weight = round(sum(part for name, part in weights.items() if name.startswith("date.")), 2)
        message = wording.APART_IN_TIME if weight <= -LEAST_SHOWN else wording.CLOSE_IN_TIME
        comment = message(one=period(*one.span), other=period(*other.span))
        if abs(weight) >= LEAST_SHOWN:
            yield Evidence("date", strength(weight), comment, weight=weight)
        else:
            yield Evidence("date", "neutral", comment)
    if first.birth and first.birth == second.birth and first.birth.first == first.birth.last:
        yield Evidence("life-dates", "++", wording.SAME_BIRTH(year=period(*first.birth)))


def _weights(
    scores: Scores, stage: Stage, measures: Measures, pairs: Ints
) -> list[dict[str, float]]:
    found = {
        name: part.tolist() for name, part in log_odds(scores.model, stage, measures, pairs).items()
    }
    return [{name: part[at] for name, part in found.items()} for at in range(len(pairs))]


def merge_proposals(
    holdings: Holdings, scores: Scores, signals: Signals
) -> Iterator[tuple[int, Proposal]]:
    """Each duplicate goes straight into the record that is kept for its person."""
    dossier, merges = holdings.dossier, scores.merges
    chance, person_of = rounded(merges.probability), merges.person_of
    is_open = (person_of[merges.small] == merges.small) & (chance >= LEAST_MERGE)
    is_open &= (chance < 0.5) & (person_of[merges.large] != merges.small)
    pairs = np.flatnonzero(merges.accepted | is_open)
    pairs = pairs[best_in_group(merges.lost[pairs], chance[pairs])]
    of_traits = _weights(scores, Stage.EVIDENCE, merges.pooled, pairs)
    of_wholes = _weights(scores, Stage.MERGE, merges.pooled, pairs)
    for pair, by_trait, as_wholes in zip(pairs.tolist(), of_traits, of_wholes, strict=True):
        number, survivor = int(merges.lost[pair]), int(person_of[merges.large[pair]])
        lost, kept = dossier.authorities[number], dossier.authorities[survivor]
        message = wording.REPLACED if dossier.successor[number] == survivor else wording.MERGE
        advice = message(
            duplicate=name_person(holdings, number), kept=name_person(holdings, survivor)
        )
        compared = int(merges.small[pair]), int(merges.large[pair])
        found = [
            *_shared(holdings, scores, signals, pair, by_trait),
            *_as_wholes(holdings, compared, by_trait.get("likeness.cosine", 0), as_wholes),
        ]
        evidence = tuple(sorted(found, key=lambda piece: (-(piece.weight or 0), piece.criterion)))
        sentences = [piece.comment for piece in evidence if piece.values][:2]
        sentences += (
            piece.comment for piece in evidence if piece.criterion in ("date", "life-dates")
        )
        if compared != (number, survivor):
            one, other = (name_person(holdings, person) for person in compared)
            sentences.insert(0, wording.THROUGH(one=one, other=other))
        comment = joined([advice, *sentences])
        link = Link(lost.iri, SAME_AS, kept.iri)
        yield number, Proposal(ProposalKind.MERGE, link, float(chance[pair]), comment, evidence)
