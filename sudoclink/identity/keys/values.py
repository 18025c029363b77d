"""The form in which literals are compared."""

import re
import unicodedata

_ISO_DATE = re.compile(r"\d{4} \d\d \d\d")
_DIACRITICS = re.compile("[\u0300-\u036f]")


class _Separators(dict[int, int]):
    """A translation table that blanks all but letters, digits and marks."""

    def __missing__(self, code: int) -> int:
        self[code] = code if unicodedata.category(chr(code))[0] in "LMN" else ord(" ")
        return self[code]


_SEPARATORS = _Separators()


def simplify(text: str) -> str:
    """Lower case, without punctuation: the part of `normalise` that plain SPARQL can do."""
    return " ".join(text.lower().translate(_SEPARATORS).split())


def normalise(text: str) -> str:
    """The sorted words, without case or accents, so that "Hugo, Victor" is "Victor Hugo".

    Dates and numbers keep their order: 1901-02-03 is not 1901-03-02.
    """
    if not text.isascii():
        text = _DIACRITICS.sub("", unicodedata.normalize("NFKD", text).casefold())
    text = simplify(text)
    if " " not in text or _ISO_DATE.match(text) or text.replace(" ", "").isdigit():
        return text
    return " ".join(sorted(text.split()))
