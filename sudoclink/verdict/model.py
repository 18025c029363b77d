"""The model: for each question, one curve a measure. An option's log-odds are their sum."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sudoclink.arrays import Floats
from sudoclink.errors import InputError
from sudoclink.store import atomic_output, read_text

FORMAT = "sudoclink-calibration"
FORMAT_VERSION = 1
_LARGEST_FILE = 1 << 20
_LARGEST_LOG_ODDS = 100


class Stage(StrEnum):
    """The questions, in the order in which they are asked."""

    EVIDENCE = "evidence"
    MERGE = "merge"
    CLUSTER = "cluster"
    STRAND = "strand"
    BRANCH = "branch"
    REVISION = "revision"
    VERDICT = "verdict"


class Curve(NamedTuple):
    """Straight lines between points, level beyond the last. It is 0 where the measure is 0."""

    knots: tuple[float, ...]
    log_odds: tuple[float, ...]
    trend: str = "free"
    """A refit keeps the curve monotonic if `up` or `down`, and leaves it alone if `fixed`."""

    def __call__(self, values: Floats) -> Floats:
        """Most measures are 0 for most options, so only the others are looked up."""
        found, given = np.zeros(len(values)), np.flatnonzero(values != 0)
        found[given] = np.interp(values[given], self.knots, self.log_odds)
        return found


@dataclass(frozen=True, slots=True)
class Model:
    stages: Mapping[Stage, Mapping[str, Curve]]
    about: str = ""

    def parts(self, stage: Stage, measures: Mapping[str, Floats]) -> dict[str, Floats]:
        """What each measure adds. One that has no curve, or is 0 throughout, adds nothing."""
        return {
            name: curve(measures[name])
            for name, curve in self.stages[stage].items()
            if name in measures and measures[name].any()
        }

    def score(self, stage: Stage, measures: Mapping[str, Floats], size: int) -> Floats:
        score = np.zeros(size)
        for name, curve in self.stages[stage].items():
            if name in measures and any(curve.log_odds) and measures[name].any():
                score += curve(measures[name])
        return score

    def to_json(self) -> str:
        """One curve a line, so that a person can read it and a diff can show it."""
        head = {"format": FORMAT, "version": FORMAT_VERSION, "about": self.about}
        lines = [f" {json.dumps(key)}: {json.dumps(value)}," for key, value in head.items()]
        stages = ",\n".join(
            f'  "{stage}": {{\n'
            + ",\n".join(
                f"   {json.dumps(name)}: {json.dumps(curve._asdict())}"
                for name, curve in curves.items()
            )
            + "\n  }"
            for stage, curves in self.stages.items()
        )
        return "\n".join(["{", *lines, ' "stages": {', stages, " }", "}", ""])

    def write(self, path: Path) -> None:
        with atomic_output(path) as file:
            file.write(self.to_json().encode())


def _curve(entry: Any, place: str) -> Curve:
    try:
        knots, log_odds = (tuple(map(float, entry[key])) for key in ("knots", "log_odds"))
        trend = entry.get("trend", "free")
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError(f"{place}: `knots` and `log_odds` must be lists of numbers.") from None
    if len(knots) < 2 or len(knots) != len(log_odds):
        raise InputError(f"{place}: a curve needs two knots or more, and log-odds for each.")
    if not all(map(math.isfinite, knots)) or any(a >= b for a, b in pairwise(knots)):
        raise InputError(f"{place}: the knots must be finite and rising.")
    if not all(abs(value) <= _LARGEST_LOG_ODDS for value in log_odds):
        raise InputError(f"{place}: log-odds must lie within ±{_LARGEST_LOG_ODDS}.")
    if abs(np.interp(0, knots, log_odds)) > 1e-9:
        raise InputError(f"{place}: the log-odds must be 0 where the measure is 0.")
    if trend not in ("up", "down", "free", "fixed"):
        raise InputError(f"{place}: the trend must be `up`, `down`, `free` or `fixed`.")
    return Curve(knots, log_odds, trend)


def _parse(text: str, path: Path) -> Model:
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON ({error.msg}).") from None
    except (RecursionError, ValueError):
        content = None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f"{path}: not a calibration. `sudoclink calibrate` writes one.")
    if content.get("version") != FORMAT_VERSION:
        raise InputError(
            f"{path}: calibration format {content.get('version')!r} is unknown to this release, "
            f"which reads format {FORMAT_VERSION}. Upgrade sudoclink."
        )
    stages = {}
    for stage in Stage:
        curves = content["stages"].get(stage) if isinstance(content.get("stages"), dict) else None
        if not isinstance(curves, dict):
            raise InputError(f"{path}: the stage `{stage}` is missing.")
        stages[stage] = {
            name: _curve(entry, f"{path}, curve `{name}` of stage `{stage}`")
            for name, entry in curves.items()
        }
    return Model(stages, str(content.get("about", "")))


@cache
def default_model() -> Model:
    path = Path(__file__).with_name("default_model.json")
    return _parse(path.read_text(encoding="utf-8"), path)


def read_model(path: Path) -> Model:
    if path.is_file() and path.stat().st_size > _LARGEST_FILE:
        raise InputError(f"{path}: a calibration is at most 1 MiB, so this is not one.")
    model = _parse(read_text(path), path)
    for stage, curves in model.stages.items():
        if unknown := sorted(curves.keys() - default_model().stages[stage].keys()):
            raise InputError(f"{path}: stage `{stage}` has no measure called `{unknown[0]}`.")
    return model
