"""Fits the model's curves to batches whose true people are known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csc_array, csr_array, vstack

from sudoclink.arrays import Flags, Floats, Ints, best_in_group, totals
from sudoclink.progress import SILENT, Progress
from sudoclink.scoring.choice import CERTAIN, Choice
from sudoclink.scoring.error_rate import AS_USUAL, Offsets
from sudoclink.scoring.inference import Inference, score
from sudoclink.scoring.model import Curve, Model, Stage
from sudoclink.scoring.options import Measure
from sudoclink.scoring.works import Works

UNKNOWN = -1
_BOUNDS = {"up": (0, None), "down": (None, 0), "free": (None, None)}
# Nine items in ten are obvious. One in this many of them stands for the rest.
_OBVIOUS_STRIDE = 8
_OBVIOUS = 0.99
# There are far fewer pairs of authorities than works to outweigh the starting curves.
_FEWER_MERGES = 2


@dataclass(frozen=True, slots=True)
class Labelled:
    works: Works
    measure: Measure
    entity_person: Ints
    """The true person of each entity, as any number from 0, or `UNKNOWN`."""
    authority_person: Ints
    weight: float = 1.0
    is_partial: bool = False
    """Only some links were checked, so two authorities may be one person without our knowing."""
    offsets: Offsets = AS_USUAL


@dataclass(frozen=True, slots=True)
class _Examples:
    design: csr_array
    item: Ints
    right: Flags
    fixed: Floats
    weight: Floats
    """By item."""


def _true_people(case: Labelled, choice: Choice) -> tuple[Ints, Floats]:
    """By item: the person of most of its entities, and its weight."""
    if choice.stage is Stage.MERGE:
        people = case.authority_person[choice.members]
        if case.is_partial:
            merged = people == case.authority_person[choice.person[: choice.size]]
            people = np.where(merged, people, UNKNOWN)
        return people, np.full(choice.size, case.weight)
    asked = choice.members[case.works.entity_work] >= 0
    known = np.flatnonzero(asked & (case.entity_person != UNKNOWN))
    item = choice.members[case.works.entity_work[known]]
    span = int(case.entity_person.max(initial=0)) + 1
    keys, votes = np.unique(item * span + case.entity_person[known], return_counts=True)
    voted, person = np.divmod(keys[best_in_group(keys // span, votes * 1.0)], span)
    truth, weight = np.full(choice.size, UNKNOWN), np.full(choice.size, case.weight)
    truth[voted] = person
    return truth, weight


def _right_options(case: Labelled, choice: Choice, truth: Ints) -> Flags:
    item, other = choice.item, choice.person < 0
    right = ~other & (case.authority_person[choice.person] == truth[item])
    if "linked" in choice.measures:
        # A link to a duplicate authority is right as it stands.
        linked = choice.measures["linked"] > 0
        right &= linked | (totals(item, right & linked, choice.size) == 0)[item]
    answers: Flags = right | (other & (totals(item, right, choice.size) == 0)[item])
    return answers


def _design(curves: Mapping[str, Curve], choice: Choice, rows: Ints) -> csr_array:
    """One column for each segment of each curve: how much of it the measure has climbed."""
    columns = []
    for name, curve in curves.items():
        measured = choice.measures.get(name, np.zeros(0))
        values = np.pad(measured, (0, len(choice.item) - len(measured)))[rows]
        used = np.flatnonzero(values)
        for low, high in pairwise(curve.knots):
            climbed = (values[used].clip(low, high) - min(max(0, low), high)) / (high - low)
            columns.append((used[climbed != 0], climbed[climbed != 0]))
    indices, data = map(np.concatenate, zip(*columns, strict=True))
    starts = np.cumsum([0, *(len(column[0]) for column in columns)])
    return csr_array(csc_array((data, indices, starts), shape=(len(rows), len(columns))))


def _examples(case: Labelled, choice: Choice, model: Model) -> _Examples:
    truth, weight = _true_people(case, choice)
    right, item, size = _right_options(case, choice, truth), choice.item, choice.size
    settled = totals(item, np.abs(choice.fixed) >= CERTAIN / 2, size) > 0
    obvious = totals(item, choice.probability(model) * right, size) > _OBVIOUS
    kept = (truth != UNKNOWN) & ~settled & (~obvious | (np.arange(size) % _OBVIOUS_STRIDE == 0))
    rows = np.flatnonzero(kept[item])
    return _Examples(
        _design(model.stages[choice.stage], choice, rows),
        (np.cumsum(kept) - 1)[item[rows]],
        right[rows],
        choice.fixed[rows],
        (weight * np.where(obvious, _OBVIOUS_STRIDE, 1))[kept],
    )


def _fit(
    curves: Mapping[str, Curve], examples: Sequence[_Examples], stiffness: float
) -> dict[str, Curve]:
    """Maximum likelihood, with each segment's rise pulled towards the one that it had."""
    offsets = np.cumsum([0] + [len(part.weight) for part in examples])
    design = csr_array(vstack([part.design for part in examples]))
    item = np.concatenate([p.item + offset for p, offset in zip(examples, offsets, strict=False)])
    right = np.concatenate([part.right for part in examples])
    fixed = np.concatenate([part.fixed for part in examples])
    weight = np.concatenate([part.weight for part in examples])
    start = np.concatenate([np.diff(curve.log_odds) for curve in curves.values()])
    # Common and rare columns converge together once they are on one scale.
    scale = 1 / np.sqrt(0.02 * (design.power(2).T @ weight[item]) + stiffness)

    def loss(scaled: Floats) -> tuple[float, Floats]:
        rises = scaled * scale
        odds = np.exp(np.clip(design @ rises + fixed, -300, 300))
        everything, wanted = (
            totals(item, odds, len(weight)),
            totals(item, odds * right, len(weight)),
        )
        slope = odds * (1 / everything[item] - right / wanted[item]) * weight[item]
        drift = rises - start
        value = weight @ np.log(everything / wanted) + stiffness / 2 * drift @ drift
        return float(value), (design.T @ slope + stiffness * drift) * scale

    trends = [curve.trend for curve in curves.values() for _ in curve.knots[1:]]
    bounds = [_BOUNDS.get(trend, (at, at)) for trend, at in zip(trends, start / scale, strict=True)]
    found = minimize(
        loss,
        start / scale,
        jac=True,
        method="L-BFGS-B",
        bounds=bounds,
        options={"maxiter": 200, "ftol": 3e-6},
    )
    rises, fitted = iter(found.x * scale), {}
    for name, curve in curves.items():
        heights = np.cumsum([0.0] + [next(rises) for _ in curve.knots[1:]])
        heights = np.round(heights - np.interp(0, curve.knots, heights), 2) + 0.0
        fitted[name] = Curve(curve.knots, tuple(heights.tolist()), curve.trend)
    return fitted


def log_loss(cases: Sequence[Labelled], model: Model) -> float:
    """The mean surprise of the last stage at each work's true person."""
    surprises = []
    for case in cases:
        scores = score(case.works, case.measure, model, case.offsets)
        truth, _ = _true_people(case, scores.choice)
        right = _right_options(case, scores.choice, truth)
        chance = totals(scores.choice.item, scores.probability * right, len(truth))
        surprises.append(-np.log(np.maximum(chance[truth != UNKNOWN], 1e-6)))
    return float(np.concatenate(surprises).mean())


def fit(
    cases: Sequence[Labelled], start: Model, stiffness: float, progress: Progress = SILENT
) -> Model:
    """Each stage is fitted in turn, on what the stages before it, already fitted, conclude."""
    model = start
    inferences = [Inference(each.works, each.measure, model, each.offsets) for each in cases]
    choices = [inference.choices() for inference in inferences]
    progress.stage("Fitting the model", sum(map(bool, model.stages.values())))
    for stage in filter(model.stages.get, Stage):
        examples = [
            _examples(case, next(ahead), model) for case, ahead in zip(cases, choices, strict=True)
        ]
        yielding = _FEWER_MERGES if stage is Stage.MERGE else 1
        curves = _fit(model.stages[stage], examples, stiffness / yielding)
        model = Model({**model.stages, stage: curves}, model.about)
        for inference in inferences:
            inference.model = model
        progress.advance()
    return model
