"""Who wrote each work of a batch, with what probability.

Each stage revises the people's profiles for the next: a work that seems to be someone else's
stops speaking for its authority, and starts speaking for that other person.
"""

from dataclasses import dataclass

import numpy as np

from sudoclink.verdict.arrays import (
    Floats,
    Ints,
    best_in_group,
    greatest,
    logit,
    look_up,
    renumber,
    total,
)
from sudoclink.verdict.clustering import cluster
from sudoclink.verdict.merging import Merges, find_merges
from sudoclink.verdict.model import Model, Stage
from sudoclink.verdict.options import Claims, Options
from sudoclink.verdict.overlap import Groups, Measures, Profiles
from sudoclink.verdict.question import Dialogue, Question
from sudoclink.verdict.table import NOBODY, Table
from sudoclink.verdict.traits import KINDS, Kind

CLUSTER_LIMIT = 0.2
_CLUSTER_WEIGHTS = {
    Kind.CO_CONTRIBUTOR: 0.5,
    Kind.CO_CONTRIBUTOR_INITIAL: 0.3,
    Kind.TITLE_WORD: 0.5,
    Kind.TITLE_PHRASE: 0.3,
    Kind.SUBJECT: 0.3,
    Kind.DEWEY: 0.2,
    Kind.SERIES: 0.1,
    Kind.PUBLISHER: 0.1,
    Kind.INSTITUTION: 0.2,
}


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


@dataclass(frozen=True, slots=True)
class _Standing:
    """What one stage concluded about each work, in terms of merged people."""

    keys: Ints
    chance: Floats
    profiles: Profiles
    claimed: Floats
    """By work: the probability that it belongs to a rival in the file."""
    doubted: Floats


def _standing(claims: Claims, options: Options, probability: Floats) -> _Standing:
    table, named = claims.table, ~options.other
    keys, option = np.unique(
        table.key(options.item[named], claims.person_of[options.person[named]]), return_inverse=True
    )
    chance = total(option, probability[named], len(keys))
    work, person = np.divmod(keys, max(len(table.authorities), 1))
    holder = claims.holder[0]
    held = total(work, chance * (person == holder[work]), table.work_count)
    best = np.flatnonzero(chance > 0.5)
    owner, belief = holder.copy(), held.copy()
    owner[work[best]], belief[work[best]] = person[best], chance[best]
    claimed = greatest(work, chance * (person != holder[work]), table.work_count)
    linked = holder >= 0
    profiles = Profiles(table, owner, belief)
    return _Standing(keys, chance, profiles, claimed * linked, (1 - held) * linked)


def _track_record(options: Options, standing: _Standing) -> Measures:
    """Errors breed errors: how the authority's other links fare, and those of its namesakes."""
    claims, table = options.claims, options.claims.table
    holder, size = claims.holder[0], len(table.authorities) + 1
    slot = np.where(holder >= 0, holder, size - 1)
    judged = (holder >= 0) & (claims.anchor < 0)
    group = np.maximum(options.groups.group, 0)

    def others(values: Floats, scope: Ints, inner: Ints) -> Floats:
        """By option: the sum over the scope, less the sum over the inner part."""
        rest = total(scope, values, size)[scope] - total(inner, values, size)[inner]
        return options.mean_of_works(np.maximum(rest, 0))

    sure = standing.claimed**2 * judged
    claimed, works = (others(values, slot, group) for values in (sure, judged * 1.0))
    nearby, around = (others(v, table.work_block, slot) for v in (sure, judged * 1.0))
    rules = table.structure.rules
    one, two = table.entity_work[rules.first], table.entity_work[rules.second]
    inside = (rules.log_odds < 0) & (holder[one] == holder[two]) & (one != two)
    torn = np.isin(np.arange(table.work_count), np.concatenate([one[inside], two[inside]]))
    anchored = options.mean_of_works(np.append(claims.anchored, False)[holder])
    linked = options.linked
    return {
        "authority.claimed-share": linked * (1 - anchored) * claimed / (works + 2),
        "anchored.claimed-share": linked * anchored * claimed / (works + 2),
        "anchored.claimed-works": linked * anchored * np.log1p(claimed),
        "anchored.doubted-share": linked
        * anchored
        * others(standing.doubted * judged, slot, group)
        / (works + 2),
        "authority.torn-share": linked * others(torn * 1.0, slot, group) / (works + 2),
        "namesakes.claimed-share": linked * (nearby + 0.4) / (around + 20),
        "rival.in-mixed-authority": options.rival
        * options.of_item(linked * anchored * claimed / (works + 2)),
    }


def _weighed(options: Options, evidence: Floats, merges: Merges) -> Measures:
    holder = np.full(options.groups.size, NOBODY)
    holder[options.groups.group] = options.claims.holder[0]
    settled = options.linked * np.minimum(np.log1p(options.rest_size) / 4, 1)
    return {
        "linked.evidence": options.linked * evidence,
        "linked.evidence-if-prolific": settled * evidence,
        "rival.evidence": options.rival * ~options.unlinked * evidence,
        "unlinked.evidence": options.rival * options.unlinked * evidence,
        "rival.may-be-duplicate": options.rival
        * merges.between(holder[options.item], options.person),
    }


def _clusters(profiles: Profiles) -> Ints:
    table = profiles.table
    weights = np.array([_CLUSTER_WEIGHTS.get(kind, 0.0) for kind in KINDS])
    expected = table.trait_elsewhere / np.maximum(table.kind_documents[table.trait_kind], 1)
    # A trait that is common in the catalogue would draw strangers together in a small block.
    overall = np.bincount(table.traits.indices, minlength=len(expected)) + 200 * expected
    return cluster(table.traits, table.trait_kind, weights, overall, CLUSTER_LIMIT)


def _group_options(claims: Claims, standing: _Standing, clusters: Ints) -> tuple[Options, Measures]:
    """The works of one cluster under one authority stand or fall together."""
    size, holder = len(claims.person_of) + 1, claims.holder[0]
    profiles = standing.profiles
    group = renumber(renumber(clusters * size + holder + 1) * size + profiles.person + 1)
    count = int(group.max()) + 1
    options = Options(claims, Groups(profiles, group, count))
    weight = total(group, profiles.belief * (profiles.person == holder), count)
    group_holder = np.full(count, size - 1)
    group_holder[group] = np.where(holder >= 0, holder, size - 1)
    largest = greatest(group_holder, weight, size)[group_holder]
    anchored = np.append(claims.anchored, False)[group_holder]
    majority = (~anchored * (weight >= largest - 1e-9))[options.item]
    works = np.log(np.bincount(group, minlength=count))[options.item]
    return options, {
        "linked.majority": options.linked * majority * 1.0,
        "linked.group-size": options.linked * works,
        "rival.group-size": options.rival * works,
        "linked.group-share": options.linked
        * ~anchored[options.item]
        * weight[options.item]
        / (weight[options.item] + options.rest_size + 1e-9),
    }


def _group_support(options: Options, grouped: Options, chance: Floats) -> Measures:
    """What the group stage said of each option, for works that are not alone in their group."""
    group, pairs = grouped.groups.group[options.item], len(grouped.keys)
    named = look_up(grouped.keys, chance[:pairs], options.claims.table.key(group, options.person))
    support = np.where(options.other, chance[pairs:][group], named)
    company = np.bincount(grouped.groups.group)[group] > 1
    return {
        "linked.group": options.linked * company * logit(support),
        "linked.lone-group": options.linked * ~company * logit(support),
        "rival.group": options.rival * company * support,
        "rival.lone-group": options.rival * ~company * support,
    }


def infer(table: Table) -> Dialogue[Beliefs]:
    claims = Claims(table, np.arange(len(table.authorities)))
    profiles = Profiles(table, *claims.holder)
    options = _single_works(claims, profiles)
    probability, model = yield _ask(Stage.EVIDENCE, options, options.evidence_measures)

    merges = yield from find_merges(options, model)
    claims = Claims(table, merges.person_of)
    standing = _standing(claims, options, probability)

    clusters = _clusters(profiles)
    grouped, measures = _group_options(claims, standing, clusters)
    measures |= _weighed(grouped, grouped.evidence(model), merges)
    group_chance, _ = yield _ask(Stage.GROUP, grouped, measures | _track_record(grouped, standing))

    choice = np.zeros(grouped.groups.size, dtype=np.int64)
    best = best_in_group(grouped.item, group_chance)
    choice[grouped.item[best]] = best
    chosen = choice[grouped.groups.group]
    follows = np.flatnonzero((grouped.person[chosen] >= 0) & grouped.rival[chosen])
    also = table.key(follows, grouped.person[chosen[follows]])
    profiles = _after_groups(standing.profiles, grouped, group_chance, chosen)

    for stage in (Stage.REVISION, Stage.VERDICT):
        options = _single_works(claims, profiles, also)
        measures = _weighed(options, options.evidence(model), merges)
        measures |= _track_record(options, standing)
        question = _ask(stage, options, measures | _group_support(options, grouped, group_chance))
        probability, model = yield question
        standing = _standing(claims, options, probability)
        profiles = standing.profiles
    return Beliefs(options, probability, merges, clusters, question, model)


def _after_groups(profiles: Profiles, grouped: Options, chance: Floats, chosen: Ints) -> Profiles:
    table, pairs = profiles.table, len(grouped.keys)
    keys = table.key(grouped.groups.group, profiles.person)
    belief = np.minimum(profiles.belief, look_up(grouped.keys, chance[:pairs], keys))
    moves = (chance[chosen] > 0.5) & grouped.rival[chosen] & (table.anchor < 0)
    return Profiles(
        table,
        np.where(moves, grouped.person[chosen], profiles.person),
        np.where(moves, chance[chosen], belief),
    )
