"""Which properties hold the values of a profile's query, where its text makes that plain."""

from functools import lru_cache

import pyoxigraph as ox

from sudoclink.store import Query
from sudoclink.store.syntax import Token

_TESTS = frozenset({"ISIRI", "ISURI", "ISBLANK", "ISLITERAL", "STR", "LANG", "DATATYPE"})


@lru_cache(maxsize=512)
def value_properties(query: Query) -> frozenset[ox.NamedNode]:
    """The properties of which every `?value` is an object; none when it may come from elsewhere."""
    tokens = query.tokens
    prefixes = {
        tokens[at + 1].text: tokens[at + 2].text[1:-1]
        for at in range(query.first - 2)
        if tokens[at].text == "PREFIX"
    }
    written = []
    for at in range(*query.groups[-1]):
        is_tested = tokens[at - 1].text == "(" and tokens[at - 2].text in _TESTS
        if tokens[at].text == "?value" and not is_tested:
            if not (alternatives := _alternatives_before(tokens, at)):
                return frozenset()
            written += alternatives
    try:
        return frozenset(_expanded(token, prefixes) for token in written)
    except (KeyError, ValueError):
        return frozenset()


def _alternatives_before(tokens: list[Token], at: int) -> list[Token]:
    """`a` and `b` in `?subject a|b ?value`; nothing for any other path."""
    found = []
    while tokens[at - 1].kind in ("iri", "name"):
        found.append(tokens[at - 1])
        at -= 2
        if tokens[at].text != "|":
            return found if tokens[at].kind == "variable" or tokens[at].text == ";" else []
    return []


def _expanded(token: Token, prefixes: dict[str, str]) -> ox.NamedNode:
    if token.kind == "iri":
        return ox.NamedNode(token.text[1:-1])
    prefix, colon, local = token.text.partition(":")
    return ox.NamedNode(prefixes[prefix + colon] + local)
