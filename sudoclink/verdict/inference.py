"""Who wrote each work of a batch, with what probability.

Each stage revises the people's profiles for the next: a work that seems to be someone else's
stops speaking for its authority, and starts speaking for that other person.
"""

from dataclasses import dataclass

import numpy as np

from sudoclink.arrays import Floats, Ints
from sudoclink.verdict.grouping import Ruling, clusters_of, group_options, partitions
from sudoclink.verdict.merging import Merges, find_merges
from sudoclink.verdict.model import Model, Stage
from sudoclink.verdict.options import Claims, Options
from sudoclink.verdict.overlap import Groups, Measures, Profiles
from sudoclink.verdict.question import Dialogue, Question
from sudoclink.verdict.standing import Standing, track_record
from sudoclink.verdict.table import NOBODY, Table


@dataclass(frozen=True, slots=True)
class Beliefs:
    """The options of each work, with their probabilities."""

    options: Options
    probability: Floats
    merges: Merges
    clusters: Ints
    question: Question
    model: Model


def _single_works(claims: Claims, profiles: Profiles, also: Ints | None = None) -> Options:
    count = claims.table.work_count
    return Options(claims, Groups(profiles, np.arange(count), count), also)


def _ask(stage: Stage, options: Options, measures: Measures) -> Question:
    return Question(
        stage,
        options.groups.size,
        options.item,
        options.person,
        options.priors() | measures,
        options.fixed(),
        options.groups.group,
    )


def _weighed(options: Options, evidence: Floats, merges: Merges, standing: Standing) -> Measures:
    holder = np.full(options.groups.size + 1, NOBODY)
    holder[options.groups.group] = options.claims.holder[0]
    settled = options.linked * np.minimum(np.log1p(options.rest_size) / 4, 1)
    return track_record(options, standing, evidence) | {
        "linked.evidence": options.linked * evidence,
        "linked.evidence-if-prolific": settled * evidence,
        "rival.evidence": options.rival * ~options.unlinked * evidence,
        "unlinked.evidence": options.rival * options.unlinked * evidence,
        "rival.may-be-duplicate": options.rival
        * merges.between(holder[options.item], options.person),
    }


def _steadied(now: Profiles, before: Profiles, holder: Ints) -> Profiles:
    """Two works that each follow the other would trade places for ever, so neither is heard."""
    came_back = (now.person == holder) & (before.person != holder)
    return Profiles(now.table, now.person, np.where(came_back, 0.0, now.belief))


def infer(table: Table) -> Dialogue[Beliefs]:
    claims = Claims(table, np.arange(len(table.authorities)))
    options = _single_works(claims, Profiles(table, *claims.holder))
    probability, model = yield _ask(Stage.EVIDENCE, options, options.evidence_measures)

    merges = yield from find_merges(options, probability, model)
    claims = Claims(table, merges.person_of)
    standing = Standing.after(claims, options, probability, options.evidence(model))

    clusters, profiles, rulings = clusters_of(table), standing.profiles, []
    for stage, labels in partitions(claims, standing.profiles, clusters):
        grouped, measures = group_options(claims, standing, labels)
        measures |= _weighed(grouped, grouped.evidence(model), merges, standing)
        chance, _ = yield _ask(stage, grouped, measures)
        rulings.append(Ruling(stage, grouped, chance))
        profiles = rulings[-1].revised(profiles)
    also = np.concatenate([table.key(*ruling.followed()[:2]) for ruling in rulings])

    for stage in (Stage.REVISION, Stage.VERDICT):
        options = _single_works(claims, profiles, also)
        evidence = options.evidence(model)
        measures = _weighed(options, evidence, merges, standing)
        for ruling in rulings:
            measures |= ruling.support(options)
        question = _ask(stage, options, measures)
        probability, model = yield question
        standing = Standing.after(claims, options, probability, evidence)
        profiles = _steadied(standing.profiles, profiles, claims.holder[0])
    return Beliefs(options, probability, merges, clusters, question, model)
