"""Which authorities describe one person."""

from dataclasses import dataclass

import numpy as np

from sudoclink.arrays import (
    NOBODY,
    Flags,
    Floats,
    Ints,
    among,
    distinct,
    factorise,
    greatest,
    look_up,
    softmax,
    totals,
)
from sudoclink.scoring.choice import CERTAIN, Choice
from sudoclink.scoring.model import Measures, Model, Stage
from sudoclink.scoring.options import Measure, Options
from sudoclink.scoring.overlap import Overlap
from sudoclink.scoring.profiles import Groups, Profiles
from sudoclink.scoring.works import IDENTICAL, Works

_LEAST_PULL = 0.01
_SAME_SOURCE = 8.0
_PLAINLY_ALIKE = 0.12


@dataclass(frozen=True, slots=True)
class Merges:
    """Candidate pairs, the authority with fewer works first."""

    small: Ints
    large: Ints
    probability: Floats
    accepted: Flags
    """The pairs that are joined. They are mutually consistent."""
    lost: Ints
    """By pair: the record that it does away with. In a chain of merges, that may not be `small`."""
    person_of: Ints
    overlap: Overlap
    pooled: Measures

    def between(self, first: Ints, second: Ints) -> Floats:
        size = len(self.person_of)
        keys, forward, backward = self.small * size + self.large, first * size, second * size
        found = look_up(keys, self.probability, forward + second)
        found += look_up(keys, self.probability, backward + first)
        return found * ((first >= 0) & (second >= 0))


def _apart(options: Options) -> Ints:
    """Sorted keys of the pairs that are two people: they sign one document, or facts say so."""
    works, (work, other), holder = options.works, options.claims.barred, options.claims.holder[0]
    pairs = np.concatenate(
        [np.column_stack([holder[work], other]), holder[works.apart], works.distinct]
    )
    one, two = pairs[(pairs >= 0).all(axis=1)].T
    return distinct(np.concatenate([works.key(one, two), works.key(two, one)]))


def _ruled_out(works: Works, apart: Ints, first: Ints, second: Ints) -> Flags:
    names = works.agreement.between(works.authority_name[first], works.authority_name[second])
    is_stated = np.isin(works.key(first, second), works.key(*works.same.T))
    ruled_out: Flags = ((names == 0) & ~is_stated) | among(works.key(first, second), apart)
    return ruled_out


class _Pulls:
    """Where the works of each authority would go if it did not exist."""

    def __init__(self, options: Options, model: Model) -> None:
        works, holder = options.works, options.claims.holder[0]
        self._works, self.evidence = works, options.evidence(model)
        self.direct = model.score(Stage.EVIDENCE, options.measured.direct, len(options.item))
        score = self.evidence + self.direct + 0.5 * np.log1p(options.rest_size)
        self.is_own: Flags = (options.person == holder[options.item]) & ~options.other
        score = np.where(options.other, 3.0, score) - CERTAIN * (
            options.person == holder[options.item]
        )
        self.away = np.flatnonzero(~options.other & (holder[options.item] >= 0) & ~self.is_own)
        """The options that would take a work from its authority."""
        self.pull = softmax(options.item, score, options.groups.size)[self.away]
        self.work = options.item[self.away]
        self.keys, self.direction = factorise(
            works.key(holder[self.work], options.person[self.away])
        )
        self.sizes = np.bincount(holder[holder >= 0], minlength=works.authorities) * 1.0
        self.small, self.large = self._pairs()

    def _pairs(self) -> tuple[Ints, Ints]:
        """The record to do away with comes first: one that takes no link, or else the smaller."""
        works, sizes = self._works, self.sizes
        source, target = works.pairs(self.keys)
        pulled = self.summed(self.pull) >= _LEAST_PULL * sizes[source]
        source, target = source[pulled], target[pulled]
        rank = np.argsort(np.lexsort((-np.arange(len(sizes)), sizes, works.is_target)))
        rank[works.same[:, 1]] += len(rank) * works.is_target[works.same[:, 1]]
        swap = rank[source] > rank[target]
        pairs = np.where(swap, works.key(target, source), works.key(source, target))
        pairs = np.setdiff1d(pairs, works.key(*works.same.T[::-1]))
        small, large = works.pairs(np.union1d(pairs, works.key(*works.same.T)))
        return small, large

    def summed(self, values: Floats | Flags) -> Floats:
        return totals(self.direction, values, len(self.keys))

    def strongest(self, values: Floats) -> Floats:
        return greatest(self.direction, values, len(self.keys))

    def along(self, values: Floats) -> Floats:
        return look_up(self.keys, values, self._works.key(self.small, self.large))

    def back(self, values: Floats) -> Floats:
        return look_up(self.keys, values, self._works.key(self.large, self.small))

    def both(self, values: Floats) -> Floats:
        return self.along(values) + self.back(values)


def _of_works(options: Options, pulls: _Pulls) -> Measures:
    works, small, large, sizes = options.works, pulls.small, pulls.large, pulls.sizes
    holder, away = options.claims.holder[0], pulls.away
    pulled, fewer = pulls.summed(pulls.pull), np.maximum(sizes[small], 1)
    along, back = pulls.along(pulled), pulls.back(pulled)
    elsewhere = totals(works.pairs(pulls.keys)[0], pulled, len(sizes))[small] - along
    fit = np.clip(pulls.evidence[pulls.is_own], -3, 10)
    cohesion = totals(options.person[pulls.is_own], fit, len(sizes))[small] / fewer
    dated = (holder >= 0) & ~np.isnan(works.year)
    last = greatest(holder[dated], works.year[dated], len(sizes), -np.inf)
    later = pulls.summed(works.year[pulls.work] >= last[options.person[away]])
    also_linked = pulls.summed(options.linked[away])
    return {
        "mean-evidence": pulls.along(pulls.summed(np.clip(pulls.evidence[away], 0, 15))) / fewer,
        "shared-works": np.log1p(pulls.both(also_linked)),
        "shared-share": pulls.both(also_linked)
        / np.maximum(sizes[small] + pulls.back(also_linked), 1),
        "pulled-share": along / np.maximum(sizes[small] - elsewhere, 0.5),
        "pulled-works": np.log1p(along),
        "unpulled-works": np.log1p(np.maximum(sizes[small] - along - elsewhere, 0)),
        "pulled-elsewhere": np.log1p(elsewhere),
        "pulled-back-share": back / np.maximum(sizes[large], 1),
        "pulled-back-works": np.log1p(back),
        "cohesion": np.maximum(cohesion, 0),
        "small-size": np.log(fewer),
        "large-size": np.log(np.maximum(sizes[large], 1)),
        "takes-over": pulls.along(later) / fewer,
    }


def _of_records(options: Options, pulls: _Pulls) -> Measures:
    claims, works, small, large = options.claims, options.works, pulls.small, pulls.large
    anchored, name = claims.anchored, works.authority_name
    source_pull = pulls.strongest(pulls.pull * (claims.anchor[pulls.work] >= 0))
    along, back = pulls.along(source_pull), pulls.back(source_pull)
    at_source = pulls.is_own & (claims.anchor[options.item] >= 0)
    source_fit = greatest(options.person[at_source], pulls.evidence[at_source], len(name), -9.0)
    # A source that is a stranger among its own authority's links: they may all be someone else's.
    adrift = anchored * (1 - 1 / np.maximum(pulls.sizes, 1)) * np.clip(1 - source_fit / 3, 0, 1)
    return {
        "same": np.ones(len(small)),
        "other-spelling": (works.agreement.between(name[small], name[large]) != IDENTICAL) * 1.0,
        "namesakes": np.log(np.maximum(claims.namesakes[0][name[large]], 1)),
        "source-unpulled": anchored[small] * (1 - along),
        "sources-apart": anchored[small] * anchored[large] * (1 - np.minimum(along, back)),
        "source-adrift": np.maximum(
            adrift[small] * anchored[large],
            adrift[large] * anchored[small] * (1 - back),
        ),
        "sources-pulled": along + back,
        "no-works": (pulls.sizes[small] == 0) * 1.0,
        **works.contrast(small, large),
    }


def _remainders(options: Options, probability: Floats, pulls: _Pulls) -> Measures:
    """Two links that are swapped make two people look alike, until those links are set aside."""
    works, holder = options.works, options.claims.holder[0]
    small, large = pulls.small, pulls.large
    held = totals(options.item, probability * (options.person == holder[options.item]), len(holder))
    concerned = np.isin(holder, np.concatenate([small, large]))
    kept = np.where(concerned & (held > 0.5), holder, NOBODY)
    profiles = Profiles(works, kept, np.ones(len(kept)))
    overlap = Overlap(Groups(profiles, kept, works.authorities), small, large)
    fewest = np.minimum(overlap.size, overlap.rest_size)
    # When nearly all of a record has left, what remains is more likely a stray than its person.
    sizes = np.bincount(holder + 1, minlength=works.authorities + 1)[small + 1]
    unlike = (
        np.maximum(1 - overlap.cosine / _PLAINLY_ALIKE, 0) * overlap.size / np.maximum(sizes, 1)
    )
    # Two records of one varied author are unlike too, but neither is then a body of like works.
    stays = np.flatnonzero(pulls.is_own & (kept[options.item] >= 0))
    person = options.person[stays]
    fit = totals(person, np.clip(pulls.evidence[stays], -3, 6), works.authorities)
    fit /= np.maximum(np.bincount(person, minlength=works.authorities), 1)
    is_body = np.clip(np.minimum(fit[small], fit[large]) / 3, 0, 1) * np.clip(
        fewest / 2 - 0.5, 0, 1
    )
    return {
        "remainders-alike": overlap.cosine,
        "remainders-unlike": unlike * np.log1p(fewest),
        "bodies-apart": unlike * is_body,
    }


def _join(
    works: Works, apart: Ints, small: Ints, large: Ints, chance: Floats
) -> tuple[Flags, Ints, Ints]:
    """Accepts the likeliest pairs first, unless one would join two authorities that are apart."""
    person_of = np.arange(works.authorities)
    accepted = np.zeros(len(small), dtype=np.bool_)
    members: dict[int, list[int]] = {}
    gone = small.copy()
    likely = np.flatnonzero(chance >= 0.5)
    for pair in likely[np.argsort(-np.round(chance[likely], 9), kind="stable")]:
        lost, kept = int(person_of[small[pair]]), int(person_of[large[pair]])
        left, right = members.get(lost, [lost]), members.get(kept, [kept])
        crossing = np.repeat(left, len(right)), np.tile(right, len(left))
        if lost != kept and not _ruled_out(works, apart, *crossing).any():
            accepted[pair], gone[pair] = True, lost
            person_of[left] = kept
            members[kept] = right + left
    return accepted, gone, person_of


class MergeCandidates:
    """Pairs of authorities whose works pull towards each other, and the choice about each."""

    def __init__(
        self, options: Options, probability: Floats, model: Model, measure: Measure
    ) -> None:
        self._works = works = options.works
        pulls, holder = _Pulls(options, model), options.claims.holder[0]
        small, large, count = pulls.small, pulls.large, len(pulls.small)
        whole = np.where(np.isin(holder, small), holder, NOBODY)
        self._overlap = Overlap(
            Groups(options.groups.profiles, whole, works.authorities), small, large
        )
        pooled, direct = measure(self._overlap)
        self._pooled = pooled
        self._apart = _apart(options)
        is_source = options.claims.anchor[pulls.work] >= 0
        fixed = _SAME_SOURCE * (pulls.both(pulls.summed(is_source & options.cited[pulls.away])) > 0)
        fixed = fixed - pulls.both(pulls.strongest(-pulls.direct[pulls.away] * is_source))
        is_stated = np.isin(works.key(small, large), works.key(*works.same.T))
        fixed += CERTAIN * np.where(_ruled_out(works, self._apart, small, large), -1, is_stated)
        measures = {
            "pooled-evidence": model.score(Stage.EVIDENCE, pooled, count),
            "likeness": self._overlap.cosine,
            **direct,
            **{
                name: pooled[name]
                for name in pooled
                if name.startswith(("date.", "field.", "meaning."))
            },
            "co-contributors": pooled.get("co-contributor.exclusive", np.zeros(count)),
            **_of_works(options, pulls),
            **_of_records(options, pulls),
            **_remainders(options, probability, pulls),
        }
        item, person = np.tile(np.arange(count), 2), np.append(large, np.full(count, NOBODY))
        self.choice = Choice(
            Stage.MERGE, count, item, person, measures, np.pad(fixed, (0, count)), small
        )

    def merges(self, model: Model) -> Merges:
        small, large = self._overlap.group, self._overlap.person
        chance = self.choice.probability(model)[: len(small)]
        joined = _join(self._works, self._apart, small, large, chance)
        return Merges(small, large, chance, *joined, self._overlap, self._pooled)
