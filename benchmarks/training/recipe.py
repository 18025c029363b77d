"""What the shipped models learn from: real errors, and errors planted in right links."""

from dataclasses import replace
from functools import cache, partial
from math import sqrt
from random import Random

from benchmarks.training.cases import CASES, CLEAN, FOLDS, REAL, load
from benchmarks.training.seed import seed
from benchmarks.training.variations import (
    corrected,
    intruded,
    like_books,
    reshuffled,
    with_truth,
    wrong_links,
)
from sudoclink.auditing.planting import plant
from sudoclink.auditing.training import errors_in, labelled
from sudoclink.criteria import load_criteria
from sudoclink.scoring.error_rate import Offsets
from sudoclink.scoring.fitting import fit
from sudoclink.scoring.options import Measured
from sudoclink.signals.registry import Signals

ARTICLES = ("arnetminer/clean", "inspire/clean", "pubmed/clean")
ROUNDS = 4
BOOK_ROUNDS = 2
SUDOC_ROUNDS = 6
INTRUDED_LINKS = 6000
"""A smaller set is gone through several times, with other intruders."""
INTRUDED, INTRUDED_IN_SMALL_SETS = 0.12, 0.3
"""The share of authorities that get a stranger's works."""
INTRUDER_WEIGHT = 2.0
ERRORS_OF_A_SET = 150
"""The errors of each real set weigh as much as this many planted ones."""
INJECTED_WEIGHT = 2.5
HEAVIEST_ERROR = 4
ERRORS_OF_A_NAME = 12
"""Past this many, the errors of one name weigh less each, since they are one story."""
STIFFNESS = 4.0


def _with_every_criterion(whole):
    """The criteria outside the default set get their weights too."""
    criteria = load_criteria("C9,institution")
    signals = Signals.of(criteria, whole.encoder is not None)
    return whole._replace(settings=replace(whole.settings, criteria=criteria, signals=signals))


def _without_names(measure, pairs):
    summed, direct = measure(pairs)
    return Measured(
        summed, {name: v for name, v in direct.items() if not name.startswith("heading.")}
    )


def _made_up(planted, case, weight):
    """Planted errors fall on rare and common names alike, so they teach nothing about that."""
    if not planted:
        return []
    known = labelled(planted, case.whole, weight)
    return [replace(known, measure=partial(_without_names, known.measure))]


def _planted(blocks, case, random, weight=1.0):
    planted = [each for block in blocks if all((each := plant(block, random)).block)]
    return _made_up(planted, case, weight)


def _from_right_links(case):
    """Articles are also given to other names, and thinned to look like a catalogue of books."""
    random, blocks = Random(1), case.blocks
    found = _planted(blocks * ROUNDS, case, random)
    if case.name in ARTICLES:
        found += _planted(list(reshuffled(blocks, random)), case, random)
        books = [part for block in blocks * BOOK_ROUNDS for part in like_books(block, random)]
        found += _planted(books, case, random)
    return found


def _with_truth(case):
    rows = {(row.subject, row.object): row for row in case.sample}
    return [with_truth(block, rows) for block in case.blocks]


@cache
def _errors(data, name, embeddings):
    case = load(data, name, embeddings)
    return errors_in(labelled(_with_truth(case), case.whole._replace(encoder=None)))


def _from_errors(case, errors):
    """`errors` counts the whole case, of which this may be a fold."""
    known = _with_truth(case)
    weight = (
        min(ERRORS_OF_A_SET / sum(errors[:2]), HEAVIEST_ERROR)
        if case.name in REAL
        else INJECTED_WEIGHT
    )
    parts = {}
    for block in known:
        parts.setdefault(max(wrong_links(block), ERRORS_OF_A_NAME), []).append(block)
    found = [
        replace(
            labelled(part, case.whole, weight * sqrt(ERRORS_OF_A_NAME / count)),
            offsets=Offsets.of(*errors),
        )
        for count, part in parts.items()
    ]
    mended, random = [corrected(block) for block in known], Random(1)
    if case.name.startswith("sudoc"):
        found += _planted(mended * SUDOC_ROUNDS, case, random, 0.7)
    elif case.name in REAL:
        rounds = max(INTRUDED_LINKS // len(case.sample), 1)
        rate = INTRUDED_IN_SMALL_SETS if rounds > 1 else INTRUDED
        planted = [each for _ in range(rounds) for each in intruded(mended, random, rate)]
        found += _made_up(planted, case, INTRUDER_WEIGHT)
    return found


@cache
def examples(data, name, fold, embeddings=None):
    case = load(data, name, embeddings)
    part = case.fold(fold)
    part = replace(part, whole=_with_every_criterion(part.whole))
    if name in CLEAN:
        return _from_right_links(part)
    return _from_errors(part, _errors(data, name, embeddings))


def train(data, embeddings=None, names=CASES, folds=range(FOLDS)):
    known = [
        each for name in names for fold in folds for each in examples(data, name, fold, embeddings)
    ]
    return fit(known, seed(embeddings is not None), STIFFNESS)
