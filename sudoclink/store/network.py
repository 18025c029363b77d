"""Refusing SERVICE and LOAD, with which a query could send requests that nobody asked for."""

import re
from contextlib import suppress

import pyoxigraph as ox

from sudoclink.errors import InputError
from sudoclink.store.query import Query

_KEYWORDS = ("SERVICE", "LOAD")
_KEYWORD = re.compile("|".join(_KEYWORDS), re.IGNORECASE)
_ESCAPED_LETTER = re.compile(r"\\(?:u00|U000000)([46][1-9a-fA-F]|[57][0-9aA])")


def refuse_network(query: Query) -> None:
    """Fail if the query holds SERVICE or LOAD as a keyword, and not just in a name or a string."""
    text = _ESCAPED_LETTER.sub(lambda escape: chr(int(escape[1], 16)), query.text)
    if not _KEYWORD.search(text):
        return
    # The parser itself decides: misspelling the word breaks a keyword and nothing else.
    misspelt = _KEYWORD.sub(lambda word: word[0][:-1] + "ZQ" + word[0][-1], text)
    empty = ox.Store()
    try:
        with suppress(OSError, RuntimeError):
            (empty.update if query.form == "UPDATE" else empty.query)(misspelt)
    except SyntaxError as error:
        used = [token.text for token in Query(text).tokens if token.text in _KEYWORDS]
        if not used:
            raise InputError(f"{query.name}: {error}") from None
        raise InputError(
            f"{query.name}: {used[0]} would send a request over the network. "
            "Pass --allow-network to permit it."
        ) from None
