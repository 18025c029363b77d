"""All that a heading says of a life: birth, death and years of activity."""

import re
from functools import lru_cache
from typing import NamedTuple

from sudoclink.text.calendars import gregorian
from sudoclink.text.days import Day, split_days
from sudoclink.text.eras import BEFORE_COMMON_ERA, CENTURIES, centuries
from sudoclink.text.folding import tidy
from sudoclink.text.values import Years

OPEN_YEARS = 50
"""How far `before 1600` and `after 1600` are taken to reach."""
_MOST_CHARACTERS = 1000
_LATEST_YEAR = 2100

_ABOUT = (
    r"approximately|approx\.?|about|around|circa|ca\.?|c\.|vers|env\.|environ|um|etwa|hacia|"
    r"h\.(?= ?\d)|aprox\.|aproximadamente|omstreeks|rond|~"
)
_BEFORE = r"not after|before|avant|vor|antes de|ante|prima del|voor"
_AFTER = r"not before|after|après|nach|después de|post|dopo il|dopo|na"
_BORN = r"b\.|born|née?(?: en| le)?|geb\.|geboren|n\.|nat[oa](?: nel| il)?|nacid[oa](?: en)?|\*"
_DIED = (
    r"d\.|died|morte?(?: en| le)?|gest\.|gestorben|m\.|mort[oa](?: nel| il)?|muert[oa](?: en)?|"
    r"overl\.|overleden|†|\+"
)
_ACTIVE = (
    r"fl\.?|flor\.|floruit|flourished|active|acti[fv][oa]?|activité|attiv[oa]|tätig|"
    r"werkzaam|actief|"
    r"Wirkungsdaten|Wirkungszeit|wirkte|erwähnt|jin ?shi|ju ?ren|r\.|reigned|reg\.|règne"
)
_COMMON_ERA = (
    r"A\. ?D\b\.?|AD\b|C\. ?E\b\.?|CE\b|apr?\.? ?J\.?-?C\b\.?|n\. ?Chr\b\.?|d\. ?(?:de )?C\b\.?"
)
_YEAR = r"\d{3}[X.?u]|\d\d[X.?u]{2}|\d{1,4}"


def _side(name: str) -> str:
    return (
        rf"(?P<{name}>(?:(?:(?P<{name}_before>{_BEFORE})|(?P<{name}_after>{_AFTER})|{_ABOUT}) ?)?"
        rf"(?:A\.D\. )?\[?(?P<{name}_v>v)?(?<!\d)(?P<{name}_year>{_YEAR})(?!\d)(?: ?\?)?"
        rf"(?:(?: (?:or|ou|oder|o|of) |/)(?P<{name}_or>\d{{1,4}})\??)?\]?(?: ca\b\.?)?"
        rf"(?: ?(?:(?P<{name}_bc>{BEFORE_COMMON_ERA})|(?P<{name}_ad>{_COMMON_ERA})))?)"
    )


# Left to the cache of `re`, so that a catalogue of plain dates never pays to compile it.
_STATEMENT = (
    rf"(?<![\w])(?:(?:(?P<born>{_BORN})|(?P<died>{_DIED})|(?P<active>{_ACTIVE}))"
    r"(?:(?<=\W)|(?![^\W\d]))"
    r"(?: (?:en|in|entre|between|de|from|von|dal|nel)\b)?:? ?)?"
    rf"(?=[-–?.\[~\w])(?:{_side('first')}|\.{{4}}|XXXX|\?+)?"
    rf"(?: ?(?P<dash>[-–—]|(?<=\d )(?:to|bis|à|et|and) ) ?{_side('last')}?)?"
)
_PLAIN = re.compile(r"[^\d,(]+, [A-Z][^\d,(]*(?:, | \()(1\d{3})-(1\d{3}|20\d\d|\.{4}|)\)?")
_SUBDIVISION = re.compile(r"\s(?:--|—)\s|--(?=[^\W\d])| ?\$[vxyz]")
_TERM_OF_OFFICE = re.compile(r"\(\d{3,4}-\d{0,4} ?: [^)]*\)")
_UNCERTAIN = re.compile(rf"(?<![^\W\d])(?:{_ABOUT}|{_BEFORE}|{_AFTER})(?![^\W\d])|\d ?[?~%](?!\?)")
_OPENING = re.compile(r"(?:^|[,(<;:\[]) ?$")


class Life(NamedTuple):
    birth: Years | None = None
    death: Years | None = None
    active: Years | None = None
    """From `active 1620-1650` or `fl. 1646`, or from a century alone."""
    birth_day: Day | None = None
    death_day: Day | None = None
    birth_is_approximate: bool = False
    death_is_approximate: bool = False
    active_is_approximate: bool = False


def is_approximate(date: str) -> bool:
    """Whether a date is marked as uncertain: `ca. 1590`, `um 1590`, `1590?`, `before 1590`."""
    return _UNCERTAIN.search(date) is not None


@lru_cache(maxsize=1 << 16)
def read_life(heading: str) -> Life:
    """The life that a name heading, or a person's subject heading, gives.

    The years are as written, even where the death precedes the birth.
    """
    if len(heading) > _MOST_CHARACTERS:
        return Life()
    if plain := _PLAIN.fullmatch(heading):
        birth, death = (Years(int(y), int(y)) if y.isdecimal() else None for y in plain.groups())
        return Life(birth, death)
    text = _TERM_OF_OFFICE.sub("", _SUBDIVISION.split(tidy(heading))[0])
    if century := re.search(CENTURIES, text):
        text = text.replace(century[0], " ")
    life = _dated_life(text) if any(map(str.isdigit, text)) else Life()
    if century and life.active is None and (years := centuries(century[0])):
        return life._replace(active=years, active_is_approximate=True)
    return life


def without_dates(text: str) -> str:
    """The text less its statements of birth, death and activity."""
    # A century gives way to a year, so that the words which lead it go as well.
    text = split_days(re.sub(CENTURIES, "1000-", text))[0]
    return re.sub(_STATEMENT, lambda found: "" if _years(found) != (None, None) else found[0], text)


def _dated_life(text: str) -> Life:
    text, days = split_days(text)
    text = gregorian(text)
    life = Life()
    for found in re.finditer(_STATEMENT, text):
        first, last = _years(found)
        if not (first or last) or not _is_life_date(found, text):
            continue
        unsure = [is_approximate(found[side] or "") for side in ("first", "last")]
        if found["active"]:
            ends = [year for years in (first, last) if years for year in years]
            active = life.active or Years(min(ends), max(ends))
            life = life._replace(active=active, active_is_approximate=any(unsure))
            continue
        if found["died"]:
            first, last, unsure = None, last or first, [False, any(unsure)]
        if first and not life.birth:
            life = life._replace(birth=first, birth_is_approximate=unsure[0])
        if last and not life.death:
            life = life._replace(death=last, death_is_approximate=unsure[1])
        if found["dash"]:
            # What follows, such as the title of a work, has dates of its own.
            break
    return life._replace(
        birth_day=_day_in(life.birth, days), death_day=_day_in(life.death, days[::-1])
    )


def _day_in(years: Years | None, days: list[Day]) -> Day | None:
    return next((day for day in days if years == (day.year, day.year)), None)


def _is_life_date(found: re.Match[str], text: str) -> bool:
    """A bare number is a homonym's or a work's. A short one must open a part of the heading."""
    if found["born"] or found["died"] or found["active"]:
        return True
    if not found["dash"] or found["dash"][0].isalpha():
        return False
    longest = max(len(found[side] or "") for side in ("first_year", "last_year"))
    return longest > 2 or _OPENING.search(text[: found.start()]) is not None


def _years(found: re.Match[str]) -> tuple[Years | None, Years | None]:
    ends_before_era = bool(found["last_bc"] or found["last_v"])
    first = _side_years(found, "first", ends_before_era and not found["first_ad"])
    last = _side_years(found, "last", False)
    short = len(found["last_year"] or "") == 2 and len(found["first_year"] or "") == 4
    if first and last and short and first.first > 1000:
        year = _completed(first.first, found["last_year"])
        if year // 100 != first.first // 100:
            # `1659-03` is a month.
            return None, None
        last = Years(year, year)
    return first, last


def _side_years(found: re.Match[str], side: str, before_era: bool) -> Years | None:
    written = found[f"{side}_year"]
    if not written:
        return None
    first, last = (int(re.sub(r"\D", digit, written)) for digit in "09")
    if re.fullmatch(r"[3-9]\d\d[?.]|2[1-9]\d[?.]", written) or (
        written[-1] in "?." and written[:3].isdecimal() and (before_era or found[f"{side}_bc"])
    ):
        # `516?` is a doubtful year, where `192?` is a decade.
        first = last = int(written[:3])
    if other := found[f"{side}_or"]:
        first, last = sorted((first, _completed(first, other)))
    if first > _LATEST_YEAR or last == 0:
        return None
    if before_era or found[f"{side}_bc"] or found[f"{side}_v"]:
        first, last = -last, -first
    return Years(
        first - OPEN_YEARS * bool(found[f"{side}_before"]),
        last + OPEN_YEARS * bool(found[f"{side}_after"]),
    )


def _completed(year: int, ending: str) -> int:
    """The year that `1609 or 10` and `1699 or 700` end with."""
    if len(ending) >= len(str(year)):
        return int(ending)
    step: int = 10 ** len(ending)
    completed = year - year % step + int(ending)
    return completed if completed >= year else completed + step
