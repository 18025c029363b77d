"""The curves before any fitting: their knots, their trends, and a first guess at each slope.

A fixed curve is chosen, not fitted, because the labelled cases hold too few examples of it.
"""

from sudoclink.criteria import load_criteria
from sudoclink.scoring.model import OPTIONAL_STAGES, Curve, Model, Stage
from sudoclink.signals.registry import Signals

UNIT = (0, 1)
SHARE = (0, 0.1, 0.3, 0.6, 1)
LOG_COUNT = (0, 0.7, 1.4, 2.5, 5.5)
LOG_ODDS = (-8, -3, -1, 0, 1, 2, 4, 7, 12, 25)
COSINE = (0, 0.02, 0.05, 0.1, 0.2, 0.5)
CLAIMED = (0, 0.03, 0.1, 0.25, 0.6)


line = Curve.line


def flat(curve):
    return line(curve.knots, 0, "up" if curve.log_odds[-1] > 0 else "down")


def free(knots, slope=0.0):
    return line(knots, slope, "free")


LINKED_TRAITS = [
    "likeness.cosine",
    "date.years-later",
    "field.foreign",
    "meaning.far",
    "meaning.below-usual",
] + [
    f"{kind}.{measure}"
    for kind in ("co-contributor", "title-word", "subject", "dewey", "series")
    for measure in ("shared", "exclusive", "unlike")
]
"""What a whole group has in common with its authority is weighed anew, trait by trait."""
PRIORS = {
    "linked": free(UNIT, 3),
    "linked.editions": line((0, 0.7, 2), 1),
    "linked.size": free(LOG_COUNT),
    "linked.only-work": free(UNIT, 1),
    "linked.anchored": free(UNIT),
    "linked.for-hire": line(UNIT, 1.5),
    "linked.inflow": line((0, 0.1, 0.4, 1, 2, 4), -0.3),
    "linked.share-of-name": free(SHARE),
    "linked.occasional-namesakes": line((0, 0.3, 0.8, 2, 4), -0.1),
    "linked.no-date": free(UNIT),
    "rival.no-date": free(UNIT),
    "rival.size": free(LOG_COUNT),
    "rival.larger": line((-4, -2, -1, 0, 1, 2, 4), 0.1),
    "rival.other-spelling": line(UNIT, -0.7),
    "rival.namesakes": line(LOG_COUNT, -0.5),
    "other": free(UNIT, -2),
    "other.namesakes": line(LOG_COUNT, 0.3),
    "other.same-name": line(LOG_COUNT, 0.1),
    "unlinked": free(UNIT, 2),
    "unlinked.namesakes": line(LOG_COUNT, 0.3),
}

WEIGHED = {
    "linked.evidence": line(LOG_ODDS, 0.7),
    "linked.evidence-if-prolific": free((-5, 0, 3, 8)),
    "rival.evidence": line(LOG_ODDS, 0.7),
    "unlinked.evidence": line(LOG_ODDS, 0.7),
    "rival.may-be-duplicate": line((0, 0.05, 0.2, 0.5), -2),
    "authority.claimed-share": line(CLAIMED, -1),
    "authority.doubted-share": line(CLAIMED, -1),
    "anchored.claimed-share": line(CLAIMED, -3),
    "anchored.claimed-works": line((0, 0.4, 0.8, 2), -0.5),
    "anchored.doubted-share": line(CLAIMED, -1),
    "authority.torn-share": line((0, 0.2, 0.6), -5),
    "namesakes.claimed-share": line((-0.015, -0.01, -0.005, 0, 0.01, 0.04, 0.2), -3),
    "rival.in-mixed-authority": free(CLAIMED),
    "rival.evidence-usual": line((-2, 0, 1, 3, 6), -0.2),
    "linked.evidence-below-usual": line((0, 2, 5, 10), -0.05),
    "linked.evidence-seldom-lacking": line((0, 1, 2, 4), -0.1),
}

GROUP = {
    "linked.group-size": free(LOG_COUNT),
    "rival.group-size": free(LOG_COUNT),
    "linked.group-against-core": free(SHARE),
    "anchored.group-against-core": free((0, 0.3, 0.6, 1)),
    "linked.group-core-share": free((0, 0.3, 0.6, 1)),
    "linked.group-count": free(LOG_COUNT),
    "linked.group-doubted": line((0, 0.03, 0.15, 0.5, 1), -0.5),
    "rival.group-likeness": line(COSINE, 0.5),
}
GROUP_STAGES = (Stage.STRAND, Stage.BRANCH)

SUPPORT = {
    name: curve
    for stage in GROUP_STAGES
    for name, curve in {
        f"linked.{stage}-core": line(UNIT, 0.5),
        f"linked.{stage}": line((-9, -5, -3, -1.5, 0, 2, 5), 0.15),
        f"linked.lone-{stage}": line((-9, -3, 0, 5), 0.05),
        f"rival.{stage}": line((0, 0.1, 0.5, 1), 0.3),
    }.items()
}

MERGE = {
    "same": free(UNIT, -5),
    "pooled-evidence": line(LOG_ODDS, 0.2),
    "likeness": line((0, 0.05, 0.15, 0.3, 0.6), 1),
    "remainders-alike": line((0, 0.15, 0.3, 0.6), 0.5),
    "remainders-unlike": line((0, 0.3, 0.7, 1.4, 4), -1),
    "bodies-apart": line(UNIT, -4, "fixed"),
    "co-contributors": line(SHARE, 0.5),
    "mean-evidence": line((0, 2, 5, 9, 15), 0.1),
    "shared-works": line((0, 0.7, 1.4, 3), 0.5),
    "shared-share": line((0, 0.3, 1), 0.5),
    "pulled-share": line(SHARE, 1),
    "pulled-works": line(LOG_COUNT, 0.5),
    "unpulled-works": free(LOG_COUNT),
    "pulled-elsewhere": free((0, 0.7, 3)),
    "pulled-back-share": line(SHARE, 1),
    "pulled-back-works": line(LOG_COUNT, 0.3),
    "cohesion": free((0, 2, 5, 10)),
    "small-size": free(LOG_COUNT),
    "large-size": free(LOG_COUNT),
    "other-spelling": line(UNIT, -1),
    "namesakes": line(LOG_COUNT, -0.3),
    "source-unpulled": line(UNIT, -4),
    "sources-apart": line(UNIT, -5),
    "source-adrift": line(UNIT, -6, "fixed"),
    "sources-pulled": line((0, 1, 2), 0.5),
    "same-birth": line(UNIT, 4),
    "same-death": line(UNIT, 3),
    "names-crossed": line(UNIT, -3, "fixed"),
    "other-surname": line(UNIT, -2, "fixed"),
    "more-forenames": line(UNIT, -0.5, "fixed"),
    "activity-apart": Curve((0, 10, 50), (0, -0.3, -3), "down"),
    "smaller-undated": free(UNIT, 1),
    "larger-undated": free(UNIT),
    "both-dated": line(UNIT, -1),
    "one-qualified": line(UNIT, -1.5),
    "stated-apart": line(UNIT, -2.5, "fixed"),
    "no-works": line(UNIT, -1),
    "takes-over": free((0, 0.5, 1)),
}

FOR_REPRINTS = ("posthumous.collected", "posthumous.much-reprinted")
IN_MERGES = ("life-dates.", "posthumous.", "subject-date.", "name.", "date.", "field.", "meaning.")


def seed(by_meaning=False):
    signals = Signals.of(load_criteria("C9,institution"), by_meaning).unfitted()
    curves = signals.stages[Stage.EVIDENCE]
    regrouped = {
        f"linked.group-{name}": flat(curves[name]) for name in LINKED_TRAITS if name in curves
    }
    in_merges = {
        name: flat(curve)
        for name, curve in curves.items()
        if name.startswith(IN_MERGES) and name not in FOR_REPRINTS
    }
    # A name that is common, or a life that does not fit, speaks against a merge from the start.
    in_merges |= {name: curves[name] for name in in_merges if name.startswith(IN_MERGES[:4])}
    stages = {
        Stage.EVIDENCE: PRIORS,
        Stage.MERGE: MERGE | in_merges,
        **dict.fromkeys(GROUP_STAGES, PRIORS | WEIGHED | GROUP | regrouped),
        Stage.VERDICT: PRIORS | WEIGHED | SUPPORT,
    }
    # The criteria that finer signals already cover start from nothing.
    covered = {
        name: flat(curve)
        for name, curve in curves.items()
        if " " in name and not name.startswith("thesis")
    }
    stages = {
        stage: own if stage is Stage.MERGE else own | covered for stage, own in stages.items()
    }
    unused = {stage: {} for stage in OPTIONAL_STAGES}
    return Model({**Model(unused | stages).over(signals).stages, **unused})
