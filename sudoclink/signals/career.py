"""A work's date, against the years of a person's other works."""

import numpy as np

from sudoclink.findings.wording import Message
from sudoclink.scoring.model import Curve, Measures
from sudoclink.scoring.overlap import Overlap
from sudoclink.signals.chronology import Chronology
from sudoclink.signals.dossier import Dossier
from sudoclink.signals.phrasing import period
from sudoclink.signals.signal import Case, Reason, Signal

_REPRINT_ERA = 1920
_SUITS = Message("{dated}, which suits {whom}.", "{dated}, ce qui convient à {whom}.")
_UNTYPICAL = Message(
    "{dated}, which is not typical of {whom}.", "{dated}, ce qui est peu typique de {whom}."
)
_NEAR = Message("{dated}, and {works} date from {span}.", "{dated}, et {works} datent de {span}.")
_OUTSIDE = Message(
    "{dated}, while {works} date from {span}.", "{dated}, alors que {works} datent de {span}."
)
_OFF_PEAK = Message(
    "{dated}, away from the busiest years of {works} ({span}).",
    "{dated}, loin des années où se concentrent {works} ({span}).",
)


class Career(Signal):
    name = "date"
    reads = ("years",)
    curves = {
        "date.close": Curve.line((0, 0.4, 1, 3), 0.3),
        "date.earlier": Curve.line((0, 1, 2, 4, 8), -0.3),
        "date.later": Curve.line((0, 1, 2, 4, 8), -0.3),
        "date.years-later": Curve((0, 15, 35, 60, 100), (0, 0, -1, -4, -8), "down"),
    }

    def measure(self, dossier: Dossier, pairs: Overlap) -> Measures:
        dates = Chronology.of(dossier, pairs)
        gap, spread, trust = dates.when - dates.usual, dates.spread, dates.trust
        is_reprint = ~dates.in_person & ((dates.when > dates.death) | (dates.usual < _REPRINT_ERA))
        later = np.maximum(gap, 0) * ~is_reprint
        return {
            "date.close": trust * np.exp(-((gap / spread) ** 2) / 4) * 8 / spread,
            "date.earlier": trust * dates.earlier / spread,
            "date.later": trust * later / spread,
            "date.years-later": trust * later / dossier.traits.habits.time_scale,
        }

    def describe(self, case: Case, weight: float) -> Reason | None:
        if (date := case.date) is None:
            return None
        if (span := case.oeuvre.span) is None:
            return Reason(
                (_SUITS if weight > 0 else _UNTYPICAL)(dated=case.dates_from, whom=case.whom)
            )
        is_inside = span.first <= date.first <= span.last
        message = _NEAR if weight > 0 else _OFF_PEAK if is_inside else _OUTSIDE
        return Reason(message(dated=case.dates_from, works=case.whose_works, span=period(*span)))


class CareerGap(Career):
    """A work that came out long before all the others, or after them, however like them it is."""

    is_direct = True
    curves = {
        "date.years-earlier": Curve((0, 15, 35, 60, 100), (0, 0, -0.5, -3.5, -6), "down"),
        "date.before-first": Curve((0, 3, 10, 25, 60), (0, 0, -0.3, -1, -2), "down"),
        "date.after-last": Curve((0, 3, 10, 25, 60), (0, 0, -0.3, -1, -2), "down"),
    }

    def measure(self, dossier: Dossier, pairs: Overlap) -> Measures:
        dates, anchor = Chronology.of(dossier, pairs), dossier.works.anchor
        # One or two other works may well be late reprints.
        earlier = dates.trust * dates.earlier * np.minimum(dates.dated_others / 3, 1)
        # Where a source says who the person is, it may be the majority that is too late.
        first, last = pairs.ends(dossier.works.year)
        is_known = dates.is_dated & np.isfinite(first)
        # What came out after the person's end is weighed as posthumous, and is no career.
        gaps = {
            "date.years-earlier": earlier * ~np.isin(pairs.person, anchor),
            "date.before-first": np.where(
                is_known & ~(first > dates.end), first - dates.when, 0
            ).clip(0),
            "date.after-last": np.where(
                is_known & ~(dates.when > dates.end), dates.when - last, 0
            ).clip(0),
        }
        return {name: gap / dossier.traits.habits.time_scale for name, gap in gaps.items()}
