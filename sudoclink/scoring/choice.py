"""A choice put to the model: items, the options of each, and the measures of each option."""

from dataclasses import dataclass, field

from sudoclink.arrays import Floats, Ints, softmax
from sudoclink.scoring.model import Measures, Model, Stage

CERTAIN = 30.0
"""The log-odds of a fact."""


@dataclass(frozen=True, slots=True)
class Choice:
    stage: Stage
    size: int
    """The number of items: works, groups of works, or pairs of authorities."""
    item: Ints
    person: Ints
    """The authority of each option. Last comes "someone else", `NOBODY`, for each item."""
    measures: Measures
    """One that stops short is 0 for the options that it leaves out."""
    fixed: Floats
    """Log-odds that are not learnt: what source notes and decisions say."""
    members: Ints
    """The item of each work; for a merge, the first authority of each item."""
    _last: list[tuple[Model, Floats]] = field(
        default_factory=list, init=False, repr=False, compare=False
    )

    def probability(self, model: Model) -> Floats:
        if not self._last or self._last[0][0] is not model:
            score = model.score(self.stage, self.measures, len(self.item)) + self.fixed
            self._last[:] = [(model, softmax(self.item, score, self.size))]
        return self._last[0][1].copy()
