"""When works came out and when people lived, as the signals about dates read them."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from sudoclink.arrays import Flags, Floats
from sudoclink.scoring.overlap import Overlap
from sudoclink.signals.dossier import Dossier

_OLDEST = 95
_AFTER_ACTIVITY = 15
"""Years of activity are only those that a cataloguer happened to know of."""
_EPOCH = 2000
"""Sums of squares stay exact near it."""


class Lives(NamedTuple):
    """By authority; NaN when unknown."""

    birth: Floats
    """The earliest year that it may be."""
    death: Floats
    """The latest."""
    first_active: Floats
    end: Floats
    """The death, or else a year by which the person had surely stopped writing."""

    @classmethod
    def of(cls, dossier: Dossier) -> "Lives":
        return dossier.kept(cls, lambda: cls._read(dossier))

    @classmethod
    def _read(cls, dossier: Dossier) -> "Lives":
        def year(field: str, end: int) -> Floats:
            dates = dossier.authorities.column(field)
            return dates.array(lambda date: date[end] if date else np.nan, float)

        death = year("death", 1)
        guessed = np.fmin(year("active", 1) + _AFTER_ACTIVITY, year("birth", 1) + _OLDEST)
        return cls(
            year("birth", 0), death, year("active", 0), np.where(np.isnan(death), guessed, death)
        )


def _in_person(dossier: Dossier) -> Flags:
    """By work: the role cannot be held after death, as writing or advising a thesis."""
    entities = dossier.entities
    has_role = entities.roles.array(lambda role: role in ("aut", "ths"))
    return dossier.by_work(entities.column("is_thesis").array(bool) & has_role)


class Chronology:
    """Arrays by pair: the group's date, against those of the person's other works."""

    def __init__(self, dossier: Dossier, pairs: Overlap) -> None:
        dated = ~np.isnan(dossier.works.year)
        year = np.where(dated, dossier.works.year - _EPOCH, 0)
        own, self.dated_others = pairs.sums(dated)
        self.is_dated: Flags = own > 0
        years = pairs.sums(year)
        when, usual = (
            years.own / np.maximum(own, 1e-9),
            years.rest / np.maximum(self.dated_others, 1e-9),
        )
        self.when, self.usual = when + _EPOCH, usual + _EPOCH
        scatter = np.maximum(pairs.sums(year**2).rest - self.dated_others * usual**2, 0)
        self.spread = np.sqrt((scatter + 60) / (self.dated_others + 1))
        self.trust = self.is_dated * np.minimum(self.dated_others, 1)
        self.birth, self.death, self.first_active, self.end = (
            years[pairs.person] for years in Lives.of(dossier)
        )
        in_person = dossier.kept("in person", lambda: _in_person(dossier))
        self.in_person: Flags = pairs.sums(in_person & dated).own > 0

    @classmethod
    def of(cls, dossier: Dossier, pairs: Overlap) -> "Chronology":
        return pairs.kept(cls, lambda: cls(dossier, pairs))

    @cached_property
    def earlier(self) -> Floats:
        """By how many years. Works that came out after the death are no measure of the career."""
        return np.maximum(self.usual - self.when, 0) * ~(self.usual > self.death)
