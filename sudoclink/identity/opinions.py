"""What is believed of a pair of linked resources, as each stage of an audit hands it on."""

from collections.abc import Callable, Iterable
from math import exp, log
from typing import NamedTuple

from sudoclink.findings import Assessment, Evidence, Proposal, Verdict
from sudoclink.identity.context.values import shown
from sudoclink.terms import Link, Text

INVALID_UNDER = 0.5
DOUBTFUL_UNDER = 0.85
SUREST = 0.9999

_LONGEST_VALUE = 90
_MOST_VALUES = 3
_REASONS_IN_COMMENT = 3


class Details(NamedTuple):
    evidence: tuple[Evidence, ...] = ()
    repairs: tuple[Proposal, ...] = ()


class Opinion(NamedTuple):
    verdict: Verdict
    confidence: float | None
    reasons: tuple[Evidence, ...] = ()
    """What decided the verdict, beyond the details."""
    details: Callable[[Link], Details] | None = None
    """Wording costs more than judging, so it waits until a link is reported."""

    @classmethod
    def weighed(
        cls,
        confidence: float,
        reasons: tuple[Evidence, ...] = (),
        details: Callable[[Link], Details] | None = None,
    ) -> "Opinion":
        confidence = min(max(confidence, 1 - SUREST), SUREST)
        if confidence < INVALID_UNDER:
            return cls(Verdict.INVALID, confidence, reasons, details)
        verdict = Verdict.DOUBTFUL if confidence < DOUBTFUL_UNDER else Verdict.VALID
        return cls(verdict, confidence, reasons, details)

    @classmethod
    def undecided(cls, criterion: str, why: Text) -> "Opinion":
        return cls(Verdict.UNDECIDED, None, (Evidence(criterion, "neutral", why),))

    def overruled(self, verdict: Verdict, confidence: float, reason: Evidence) -> "Opinion":
        return Opinion(verdict, confidence, (reason, *self._own_reasons), self.details)

    def shifted(self, reason: Evidence) -> "Opinion":
        """The same opinion, after one more piece of weighted evidence."""
        odds = log_odds(self.confidence or 0.5) + (reason.weight or 0)
        return Opinion.weighed(probability(odds), (reason, *self._own_reasons), self.details)

    def explained(self, link: Link) -> Details:
        return self.details(link) if self.details else Details()

    def assessment(self, link: Link) -> Assessment:
        evidence, repairs = self.explained(link)
        evidence = self.reasons + evidence
        is_flagged = self.verdict in (Verdict.INVALID, Verdict.DOUBTFUL)
        telling = [found for found in evidence if _is_against(found) == is_flagged] or evidence
        sentences: dict[object, Text] = {}
        for found in telling:  # Two reasons that show the same values are told once.
            sentences.setdefault(found.values or found.comment, found.comment)
        comments = list(sentences.values())[:_REASONS_IN_COMMENT]
        return Assessment(
            link,
            self.verdict,
            None if self.confidence is None else round(self.confidence, 4),
            Text(" ".join(c.en for c in comments), " ".join(c.fr for c in comments)),
            evidence,
            repairs if is_flagged else (),
        )

    @property
    def _own_reasons(self) -> tuple[Evidence, ...]:
        return () if self.verdict is Verdict.UNDECIDED else self.reasons


def log_odds(confidence: float) -> float:
    bounded = min(max(confidence, 1 - SUREST), SUREST)
    return log(bounded / (1 - bounded))


def probability(odds: float) -> float:
    return 1 / (1 + exp(-min(max(odds, -60), 60)))


def weighted(criterion: str, weight: float, why: Text, values: Iterable[str] = ()) -> Evidence:
    """Evidence whose symbolic value follows from its log-odds."""
    signs = ("+" if weight > 0 else "-") * (2 if abs(weight) >= 2 else 1)
    value = signs if abs(weight) >= 0.05 else "neutral"
    return Evidence(criterion, value, why, weight=round(weight, 2), values=tuple(values))


def excerpts(terms: Iterable[str]) -> list[str]:
    """The first few values, short enough for a sentence."""
    texts = [" ".join(shown(term).split()) for term in terms if not term.startswith("_:")]
    return [
        text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 1] + "…"
        for text in texts[:_MOST_VALUES]
    ]


def contrast(name: str, ones: list[str], others: list[str], *, agree: bool) -> Text:
    """A sentence that shows the values of a property on the two sides."""
    en = [", ".join(f"“{value}”" for value in side) or "unnamed" for side in (ones, others)]
    fr = [", ".join(f"« {value} »" for value in side) or "sans nom" for side in (ones, others)]
    if agree and ones == others:
        return Text(f"Both have {name} {en[0]}.", f"Les deux ont pour {name} {fr[0]}.")
    if agree:
        return Text(
            f"They agree on {name}: {en[0]} and {en[1]}.",
            f"Elles concordent sur {name} : {fr[0]} et {fr[1]}.",
        )
    return Text(
        f"They differ in {name}: {en[0]} against {en[1]}.",
        f"Elles diffèrent par {name} : {fr[0]} contre {fr[1]}.",
    )


def _is_against(evidence: Evidence) -> bool:
    return evidence.value == "never" or evidence.value.startswith("-")
