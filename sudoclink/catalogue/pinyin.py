"""Romanised Chinese names, in which one letter more or less makes another name."""

import re
from functools import lru_cache

_SYLLABLE = re.compile(
    r"(?:[zcs]h|[bpmfdtnlgkhrzcsw])(?:a[io]?|ang?|e|ei|eng?|ou?|ong|u)"
    r"|(?:[zcs]h|[dtnlgkhrzcs])(?:u[aio]|uai|uang?|un)"
    r"|(?:[zcs]h|[rzcs])i"
    r"|[bpmdtnljqx](?:i|ia[on]?|iang|i[eu]|ing?|iong)"
    r"|[jqxy](?:u|ue|uan|un)|[nl](?:v|[uv]e)"
    r"|y(?:a|ao|ang?|e|i|ing?|ou|ong)|a[io]?|ang?|e[nr]?|ou"
)


@lru_cache(maxsize=1 << 14)
def is_syllable(word: str) -> bool:
    return _SYLLABLE.fullmatch(word) is not None


@lru_cache(maxsize=1 << 14)
def second_initials(word: str) -> frozenset[str]:
    """The letters that may begin the second of two syllables: `d` for `xiaodong`."""
    cuts = range(1, min(len(word), 7))
    return frozenset(
        word[cut] for cut in cuts if is_syllable(word[:cut]) and is_syllable(word[cut:])
    )


def is_forename(word: str) -> bool:
    return is_syllable(word) or bool(second_initials(word))
