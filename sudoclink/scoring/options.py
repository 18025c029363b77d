"""The people whom each group of works could belong to, and what speaks for each."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sudoclink.arrays import (
    NO_INTS,
    NOBODY,
    Flags,
    Floats,
    Ints,
    among,
    best_in_group,
    distinct,
    factorise,
    greatest,
    look_up,
    spread,
    totals,
)
from sudoclink.scoring.choice import CERTAIN, Choice
from sudoclink.scoring.claims import MOST_RIVALS, Claims
from sudoclink.scoring.error_rate import AS_USUAL, Offsets
from sudoclink.scoring.model import Measures, Model, Stage
from sudoclink.scoring.overlap import Overlap
from sudoclink.scoring.profiles import Groups
from sudoclink.scoring.works import IDENTICAL

_CITED = 9.0


class Measured(NamedTuple):
    """What the signals measure of each pair of a group and a person."""

    summed: Measures
    """These add up to one `evidence`, which the later stages weigh as a whole."""
    direct: Measures
    """These count in full at every stage, however well the rest agrees."""


Measure = Callable[[Overlap], Measured]


class Options:
    """For each group: its linked people, its best rivals, and last of all "someone else"."""

    def __init__(
        self, claims: Claims, groups: Groups, measure: Measure, also: Ints = NO_INTS
    ) -> None:
        self.claims, self.groups, self.works = claims, groups, claims.works
        self._scored: tuple[Model, Floats] | None = None
        works = claims.works
        self.name = np.zeros(groups.size, dtype=np.int64)
        self.name[groups.group[groups.members]] = works.name[groups.members]
        linked, votes = self._group_keys(*claims.links)
        cited, _ = self._group_keys(*claims.cited)
        barred, _ = self._group_keys(*claims.barred)
        one, other = np.concatenate([works.close, works.close[:, ::-1]]).T
        partners, _ = self._group_keys(one, groups.profiles.person[other])
        known = distinct(np.append(linked, barred))
        rivals = np.concatenate([*self._rivals(known), cited, partners, also])
        rivals = rivals[self._may_take(rivals) & ~among(rivals, barred)]
        anchors, _ = self._group_keys(np.arange(works.count), claims.anchor)
        self.keys = distinct(np.concatenate([linked, rivals, anchors]))
        group, person = works.pairs(self.keys)
        self.overlap = Overlap(groups, group, person)
        self.measured = measure(self.overlap)

        self.item = np.concatenate([group, np.arange(groups.size)])
        self.person = np.concatenate([person, np.full(groups.size, NOBODY)])
        self.votes = self.padded(look_up(linked, votes, self.keys))
        self.linked = self.votes > 0
        self.other = self.person < 0
        self.rival = ~self.linked & ~self.other
        self.unlinked = self.of_item(self.votes) == 0
        self.cited = self.padded(among(self.keys, cited) * 1.0) > 0
        self.rest_size = self.padded(self.overlap.rest_size)
        settled = np.where(among(self.keys, anchors), 1.0, -1.0 * among(self.keys, barred))
        self.fixed = self.padded(settled * CERTAIN) + self.cited * _CITED

    def choice(self, stage: Stage, measures: Measures, offsets: Offsets = AS_USUAL) -> Choice:
        every, groups = self.measured.direct | self._priors | measures, self.groups
        fixed = self.fixed + self.shift(offsets)
        return Choice(stage, groups.size, self.item, self.person, every, fixed, groups.group)

    def shift(self, offsets: Offsets) -> Floats:
        """What the catalogue's error rates add to each option, against "someone else"."""
        named = ~self.other * offsets.missing - self.rival * offsets.stray
        return np.where(self.unlinked, 0.0, named)

    def padded(self, values: Floats) -> Floats:
        """Values by pair, then 0 for each "someone else"."""
        return np.concatenate([values, np.zeros(self.groups.size)])

    def of_item(self, values: Floats) -> Floats:
        """For each option, the greatest value among the options of its item."""
        return greatest(self.item, values, self.groups.size, -np.inf).take(self.item)

    def mean_of_works(self, values: Floats | Flags) -> Floats:
        """For each option, the mean of a value over the works of its item."""
        members, size = self.groups.members, self.groups.size
        group = self.groups.group[members]
        works = np.maximum(np.bincount(group, minlength=size), 1)
        return (totals(group, values[members], size) / works).take(self.item)

    @cached_property
    def holder(self) -> Ints:
        """For each option, the person whom its item is linked to, or `NOBODY`."""
        holder: Ints = np.full(self.groups.size + 1, NOBODY)
        holder[self.groups.group] = self.claims.holder[0]
        return holder.take(self.item)

    def _group_keys(self, work: Ints, person: Ints) -> tuple[Ints, Floats]:
        group = self.groups.group[work]
        keys, place = factorise(self.works.key(group, person)[(group >= 0) & (person >= 0)])
        return keys, np.bincount(place).astype(np.float64)

    def _agreement(self, keys: Ints) -> Floats:
        group, person = self.works.pairs(keys)
        return self.works.agreement.between(self.name[group], self.works.authority_name[person])

    def _may_take(self, keys: Ints) -> Flags:
        return (self._agreement(keys) > 0) & self.works.is_target[self.works.pairs(keys)[1]]

    def _rivals(self, excluded: Ints) -> Iterator[Ints]:
        """All the namesakes where they are few, and otherwise those with most in common."""
        is_crowded, bounds, namesakes = self.claims.targets
        group, place = spread(bounds[self.name], bounds[self.name + 1])
        yield self.works.key(group, namesakes[place])
        for group, person, score in self.groups.neighbours(np.flatnonzero(is_crowded[self.name])):
            keys = self.works.key(group, person)
            allowed = np.flatnonzero(~among(keys, excluded))
            allowed = allowed[self._may_take(keys[allowed])]
            yield keys[allowed[best_in_group(group[allowed], score[allowed], MOST_RIVALS)]]

    def evidence(self, model: Model) -> Floats:
        """The log-odds of the summed measures, whatever the link says."""
        if self._scored is None or self._scored[0] is not model:
            self._scored = model, model.score(Stage.EVIDENCE, self.measured.summed, len(self.item))
        return self._scored[1]

    @cached_property
    def _priors(self) -> Measures:
        """How likely each option is before any evidence."""
        claims, works = self.claims, self.works
        compatible, identical = claims.namesakes
        name = self.name[self.item]
        wrong = self.other & ~self.unlinked
        anchored = self.of_item(self.linked * np.append(claims.anchored, False)[self.person] * 1.0)
        rival_name = np.append(works.authority_name, 0)[self.person]
        size: Floats = np.log1p(self.rest_size)
        undated = self.mean_of_works(np.isnan(works.year))
        inflow, share, occasional = (values[self.person] for values in claims.neighbourhood)
        same_spelling = self.padded(self._agreement(self.keys)) == IDENTICAL
        return {
            "linked": self.linked * 1.0,
            "linked.editions": np.log(np.maximum(self.votes, 1)),
            "linked.size": self.linked * size,
            "linked.only-work": self.linked * np.maximum(1 - self.rest_size, 0),
            "linked.anchored": self.linked * anchored,
            "linked.for-hire": self.linked * self.mean_of_works(works.for_hire),
            "linked.inflow": self.linked * np.log1p(inflow),
            "linked.share-of-name": self.linked * share,
            "linked.occasional-namesakes": self.linked * np.log1p(occasional),
            "linked.no-date": self.linked * undated,
            "rival.no-date": self.rival * undated,
            "rival.size": self.rival * size,
            "rival.larger": self.rival * ~self.unlinked * (size - self.of_item(self.linked * size)),
            "rival.other-spelling": self.rival * ~same_spelling * 1.0,
            "rival.namesakes": self.rival * ~self.unlinked * np.log1p(compatible[rival_name]),
            "other": wrong * 1.0,
            "other.namesakes": wrong * np.log(np.maximum(compatible[name], 1)),
            "other.same-name": wrong * np.log(np.maximum(identical[name], 1)),
            "unlinked": self.other * self.unlinked * 1.0,
            "unlinked.namesakes": self.other * self.unlinked * np.log1p(compatible[name]),
        }
