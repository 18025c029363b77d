"""Who wrote each work, with what probability.

Each stage revises the people's profiles for the next: a work that seems to be someone else's
stops speaking for its authority, and starts speaking for that other person.
"""

from collections import deque
from collections.abc import Iterator

import numpy as np

from sudoclink.arrays import NO_INTS, Floats, Ints
from sudoclink.scoring.choice import Choice
from sudoclink.scoring.claims import Claims
from sudoclink.scoring.error_rate import AS_USUAL, Offsets
from sudoclink.scoring.grouping import GroupOutcome, group_options, partitions
from sudoclink.scoring.merging import MergeCandidates, Merges
from sudoclink.scoring.model import Measures, Model, Stage
from sudoclink.scoring.options import Measure, Options
from sudoclink.scoring.profiles import Groups, Profiles
from sudoclink.scoring.scores import Scores
from sudoclink.scoring.track_record import Attribution, track_record
from sudoclink.scoring.works import Works


class Inference:
    """`measure` is first asked about each work alone, with each of its candidates."""

    scores: Scores
    """Once `choices` has run to its end."""

    def __init__(
        self, works: Works, measure: Measure, model: Model, offsets: Offsets = AS_USUAL
    ) -> None:
        self._works, self._measure, self.model, self._offsets = works, measure, model, offsets

    def choices(self) -> Iterator[Choice]:
        """Each stage's choice, before it is made, so that fitting can first change `model`."""
        works = self._works
        claims = Claims(works, np.arange(works.authorities))
        options = self._single_works(claims, Profiles(works, *claims.holder))
        yield (choice := options.choice(Stage.EVIDENCE, options.measured.summed))
        probability = choice.probability(self.model)
        candidates = MergeCandidates(options, probability, self.model, self._measure)
        yield candidates.choice
        merges = candidates.merges(self.model)

        claims = Claims(works, merges.person_of)
        earlier = Attribution.after(claims, options, probability, options.evidence(self.model))
        profiles, outcomes = earlier.profiles, []
        for stage, labels in partitions(claims, earlier.profiles, self.model):
            grouped, measures = group_options(claims, earlier, labels, self._measure)
            yield (
                choice := grouped.choice(stage, measures | self._weighed(grouped, merges, earlier))
            )
            outcomes.append(GroupOutcome(stage, grouped, choice.probability(self.model)))
            profiles = outcomes[-1].revised(profiles)

        also = np.concatenate([works.key(*outcome.followed()[:2]) for outcome in outcomes])
        for stage in filter(self.model.stages.get, (Stage.REVISION, Stage.VERDICT)):
            options = self._single_works(claims, profiles, also)
            measures = self._weighed(options, merges, earlier)
            for outcome in outcomes:
                measures |= outcome.support(options)
            offsets = self._offsets if stage is Stage.VERDICT else AS_USUAL
            yield (choice := options.choice(stage, measures, offsets))
            probability = choice.probability(self.model)
            earlier = Attribution.after(claims, options, probability, options.evidence(self.model))
            profiles = _steadied(earlier.profiles, profiles, claims.holder[0])
        self.scores = Scores(options, choice, self.model, probability, merges)

    def _single_works(self, claims: Claims, profiles: Profiles, also: Ints = NO_INTS) -> Options:
        count = self._works.count
        return Options(claims, Groups(profiles, np.arange(count), count), self._measure, also)

    def _weighed(self, options: Options, merges: Merges, earlier: Attribution) -> Measures:
        evidence: Floats = options.evidence(self.model)
        settled = options.linked * np.minimum(np.log1p(options.rest_size) / 4, 1)
        twin = merges.between(options.holder, options.person)
        return track_record(options, earlier, evidence) | {
            "linked.evidence": options.linked * evidence,
            "linked.evidence-if-prolific": settled * evidence,
            "rival.evidence": options.rival * ~options.unlinked * evidence,
            "unlinked.evidence": options.rival * options.unlinked * evidence,
            "rival.may-be-duplicate": options.rival * twin,
        }


def _steadied(now: Profiles, before: Profiles, holder: Ints) -> Profiles:
    """Two works that each follow the other would trade places for ever, so neither is heard."""
    came_back = (now.person == holder) & (before.person != holder)
    return Profiles(now.works, now.person, np.where(came_back, 0.0, now.belief))


def score(works: Works, measure: Measure, model: Model, offsets: Offsets = AS_USUAL) -> Scores:
    inference = Inference(works, measure, model, offsets)
    deque(inference.choices(), maxlen=0)
    return inference.scores
