"""One authority record against another, for the question whether they are one person."""

from collections.abc import Callable
from functools import cache
from itertools import product

import numpy as np
from rapidfuzz.fuzz import ratio

from sudoclink.arrays import Flags, Floats, Ints
from sudoclink.catalogue.model import Authority
from sudoclink.columns import Column, Records
from sudoclink.scoring.model import Measures
from sudoclink.signals.statements import stated_traits
from sudoclink.text import pinyin
from sudoclink.text.values import PersonName, Years

_DATES = ("birth", "death", "active")
_ONE_SURNAME = 60
"""Of 100: how alike two spellings of one surname are."""
_Names = tuple[PersonName, ...]


def exact_year(date: Years | None) -> float:
    return date.first if date and date.first == date.last else np.nan


def has_dates(authorities: Records[Authority]) -> Flags:
    """Whether each record tells its person from namesakes by dates of any kind."""
    dated: Flags = np.any([authorities.column(field).array(bool) for field in _DATES], axis=0)
    return dated


def _says_more(one: PersonName, other: PersonName) -> bool:
    pairs = zip(one.given, other.given, strict=False)
    spells_out = any(len(mine) > len(theirs) == 1 for mine, theirs in pairs)
    return spells_out or len(one.given) > len(other.given)


def _has_another_syllable(one: PersonName, other: PersonName) -> bool:
    """In pinyin, “Yu Xiu” is another forename than “Yu”, and no fuller form of it."""
    if one.surname not in pinyin.COMMON_SURNAMES or {len(one.given), len(other.given)} != {1, 2}:
        return False
    return all(len(word) > 1 and pinyin.is_syllable(word) for word in one.given + other.given)


def _are_crossed(first: _Names, second: _Names) -> bool:
    """As “E. Pauline” and “Elias”. Of two records of one person, one mostly just says less."""
    if not (first and second) or set(first) & set(second):
        return False
    one, other = first[0], second[0]
    return (_says_more(one, other) and _says_more(other, one)) or _has_another_syllable(one, other)


def _has_other_surname(first: _Names, second: _Names) -> bool:
    """Only their variants brought the two together."""
    if not (first and second) or first[0] in second or second[0] in first:
        return False
    one, other = first[0].surname, second[0].surname
    return one.isascii() and other.isascii() and ratio(one, other) < _ONE_SURNAME


def _has_more_forenames(first: _Names, second: _Names) -> bool:
    """“Wei Min” has no more than “Weimin”."""
    return not any(
        len(one.given) == len(other.given) or "".join(one.given) == "".join(other.given)
        for one, other in product(first, second)
    )


def _years_apart(one: Years | None, other: Years | None) -> int:
    return max(one.first - other.last, other.first - one.last, 0) if one and other else 0


class Contrast:
    def __init__(self, authorities: Records[Authority]) -> None:
        self._authorities, column = authorities, authorities.column
        self._is_qualified = column("qualifiers").array(bool)
        self._says = self._is_qualified | column("biography").array(bool)
        self._stated = cache(lambda row: stated_traits(authorities[row]))

    def __call__(self, small: Ints, large: Ints) -> Measures:
        """By pair of records, of which the first would be done away with."""
        column, dated = self._authorities.column, has_dates(self._authorities)
        birth, death = (column(field).array(exact_year, float) for field in _DATES[:2])

        def of_pairs(field: str, compare: Callable[..., float]) -> Floats:
            sides = column(field).take(small), column(field).take(large)
            return Column.combine(compare, *sides).array(float, float)

        flags = {
            # Cataloguers add dates to tell people apart, and make a second record for want of them.
            "smaller-undated": ~dated[small] & dated[large],
            "larger-undated": dated[small] & ~dated[large],
            "both-dated": dated[small] & dated[large],
            "same-birth": birth[small] == birth[large],
            "same-death": death[small] == death[large],
            "one-qualified": self._is_qualified[small] != self._is_qualified[large],
            "stated-apart": self._stated_apart(small, large),
        }
        return {name: values * 1.0 for name, values in flags.items()} | {
            "names-crossed": of_pairs("names", _are_crossed),
            "other-surname": of_pairs("names", _has_other_surname),
            "more-forenames": of_pairs("names", _has_more_forenames),
            "activity-apart": of_pairs("active", _years_apart),
        }

    def _stated_apart(self, small: Ints, large: Ints) -> Flags:
        """Both records say what the person does, and they have no word in common."""
        apart: Flags = self._says[small] & self._says[large]
        said = (map(self._stated, side[apart].tolist()) for side in (small, large))
        apart[apart] = [
            bool(one and two) and one.isdisjoint(two) for one, two in zip(*said, strict=True)
        ]
        return apart
