"""How common a person's name is, and so how likely a namesake who is not in the file."""

import numpy as np

from sudoclink.arrays import Floats, ints, look_up, rounded_to
from sudoclink.findings.wording import Message
from sudoclink.scoring.model import Curve, Measures
from sudoclink.scoring.overlap import Overlap
from sudoclink.signals.contrast import has_dates
from sudoclink.signals.dossier import Dossier
from sudoclink.signals.rarity import coarse
from sudoclink.signals.signal import Case, Reason, Signal
from sudoclink.signals.traits import EVERY_NAME, name_parts
from sudoclink.text.qualifiers import bare_name

_FEW_NAMES = 1000
"""A small catalogue shows little of how common a name is."""
_AGAINST_USUAL = "heading.unseen", "heading.short", "heading.undated"
_FEW_LINKS = 100
_STEP = 0.25
_UNMET = 0.3
"""The share, in a thousand, of a surname or a forename that nobody else here has."""
_COMMON = Message(
    "“{name}” is a common name, so it may well hide a namesake.",
    "« {name} » est un nom courant, qui peut bien cacher un homonyme.",
)


def name_shares(dossier: Dossier) -> Floats:
    """Surname and forename, by authority: how many in a thousand other names have it."""
    keys, counts = dossier.traits.keys, dossier.traits.counts
    row, key = dossier.authorities.column("names").numbers(
        lambda names: name_parts(names[0]) if names else ()
    )
    names = coarse(look_up(keys, counts, ints([EVERY_NAME])) + _FEW_NAMES)
    shares = np.zeros((2, len(dossier.authorities)))
    shares[np.arange(len(row)) % 2, row] = 1000 * coarse(look_up(keys, counts, key) - 1) / names
    return shares


def _vagueness(dossier: Dossier) -> Floats:
    """By measure and authority: how little the heading singles one person out."""
    works, column = dossier.works, dossier.authorities.column
    letters = column("names").array(
        lambda names: sum(map(len, names[0].family + names[0].given)) if names else 99, float
    )
    # A common name that few records bear: its other bearers have nowhere else to go.
    unseen = np.log1p(np.prod(name_shares(dossier) + _UNMET, axis=0) / works.namesakes)
    return np.array([unseen, np.clip((14 - letters) / 8, 0, 1), ~has_dates(dossier.authorities)])


def usual_heading(dossier: Dossier) -> tuple[float, ...]:
    """The mean vagueness by link, in steps. The error rate already allows for that much."""
    linked = dossier.blocks.entity_authority
    values = _vagueness(dossier)[:, linked[linked >= 0]]
    assumed = np.multiply(dossier.traits.habits.heading, _FEW_LINKS)
    means = (values.sum(axis=1) + assumed) / (values.shape[1] + _FEW_LINKS)
    return tuple(rounded_to(means, _STEP).tolist())


class CommonName(Signal):
    name = "common-name"
    reads = ("name",)
    is_direct = True
    curves = {
        "name.surname": Curve.line((0, 0.5, 1.5, 2.5, 4), -0.1),
        "name.both": Curve.line((0, 1, 3, 6, 12), -0.03),
        "heading.unseen": Curve.line((-3, -1, 0, 1, 3), -0.5),
        "heading.short": Curve.line((-1, 0, 1), -0.6),
        "heading.undated": Curve.line((-1, 0, 1), -0.7),
    }

    def measure(self, dossier: Dossier, pairs: Overlap) -> Measures:
        measures = dossier.kept(self, lambda: self._of_authorities(dossier))
        return {name: values[pairs.person] for name, values in measures.items()}

    def _of_authorities(self, dossier: Dossier) -> Measures:
        surname, forename = np.log1p(name_shares(dossier))
        surplus = _vagueness(dossier) - np.array(dossier.traits.habits.heading)[:, None]
        against_usual = dict(zip(_AGAINST_USUAL, surplus, strict=True))
        return {"name.surname": surname, "name.both": surname * forename, **against_usual}

    def describe(self, case: Case, weight: float) -> Reason | None:
        """Otherwise its weight is part of the prior."""
        shares = case.dossier.kept(name_shares, lambda: name_shares(case.dossier))
        if shares[0, case.person] < 4 or weight > -0.5:
            return None
        return Reason(_COMMON(name=bare_name(case.candidate.heading)))
