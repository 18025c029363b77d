"""Centuries, and the marks of years before the common era."""

import re

from sudoclink.text.numerals import roman_value
from sudoclink.text.values import Years

BEFORE_COMMON_ERA = (
    r"(?<![^\W\d])(?:av(?:\.|ant)? ?J(?:\.?-? ?C)?\b\.?|B\.? ?C(?:\.?E)?\b\.?|v\. ?Chr\b\.?|"
    r"v\. ?u\. ?Z\.|a\. ?(?:de )?(?:J\. ?)?C\b\.?)"
)
_NUMBER = r"(?:\d{1,2}|[IVX]{1,5})(?![\dIVX])"
_ORDINAL = rf"{_NUMBER}(?:\.|e|ème|er|th|st|nd|rd|de|ste|[º°])?"
_WORD_AFTER = (
    r"(?i:Jh|Jahrh(?:underts?)?|siècles?|(?-i:s)(?=\.)|cent(?:ury|uries)?|sec(?:olo)?|eeuw)\b\.?"
)
_WORD_BEFORE = r"(?:[Ss]ec\.|[Ss]ecolo|s\.|[Ss]iglos?)"
_ERA = rf"(?: ?{BEFORE_COMMON_ERA})?"
_TO = r" ?(?:[-–/]|or|ou) ?"
_ONE = rf"(?:{_ORDINAL}{_TO})?{_ORDINAL} ?{_WORD_AFTER}{_ERA}"
CENTURIES = (
    rf"(?<![\w.])(?:{_ONE}(?:{_TO}{_ONE})?|"
    rf"{_WORD_BEFORE} ?{_ORDINAL}(?:{_TO}{_ORDINAL})?(?!\w){_ERA})"
)
"""It takes a twentieth of a second to compile, which is left to its first use."""
_NUMBERS = re.compile(r"(?<![\w.])(?:\d{1,2}|[IVX]+(?![a-df-z]))|(?<=[cs]\.)(?:\d{1,2}|[IVX]+)")


def centuries(text: str) -> Years | None:
    """The years of `16th cent.`, `XVIe siècle`, `13./14. Jh.`, `sec. XVI` or `3rd century B.C.`."""
    found = re.search(CENTURIES, text)
    if not found:
        return None
    eras = [era.start() for era in re.finditer(BEFORE_COMMON_ERA, found[0])]
    ends = []
    for written in _NUMBERS.finditer(found[0]):
        number = int(written[0]) if written[0].isdecimal() else roman_value(written[0])
        if number and number <= 21:
            sign = -1 if eras and written.start() < eras[-1] else 1
            ends += [sign * (number * 100 - 100), sign * (number * 100 - 1)]
    return Years(min(ends), max(ends)) if ends else None
