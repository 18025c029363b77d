"""Just enough of SPARQL's lexical grammar to find keywords and braces.

A full parser (rdflib's) takes longer to import than a small audit takes to run.
"""

import re
from typing import NamedTuple

_TOKEN = re.compile(
    r"""
      (?P<comment> \#[^\n\r]* )
    | (?P<string> \"\"\"(?:[^"\\]|\\.|"(?!""))*+\"\"\" | '''(?:[^'\\]|\\.|'(?!''))*+'''
                | "(?:[^"\\\n\r]|\\.)*+" | '(?:[^'\\\n\r]|\\.)*+' )
    | (?P<iri> <(?:[^<>"{}|^`\\\x00-\x20]|\\[uU])*+> )
    | (?P<variable> [?$][\w\u00b7\u0300-\u036f]+ )
    | (?P<language> @[a-zA-Z]+(?:-+[a-zA-Z0-9]+)* )
    | (?P<number> [0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)? )
    | (?P<name> (?:[^\W\d][\w.-]{0,200})?:(?:(?:[\w:%]|\\.)(?:[\w:%-]|\\.|\.+(?=[\w:%\\-]))*+)? )
    | (?P<word> [^\W\d]\w* )
    | (?P<mark> \S )
    """,
    re.VERBOSE | re.DOTALL,
)


class Token(NamedTuple):
    kind: str
    text: str
    """As written, but keywords are in upper case and variables begin with `?`."""
    start: int
    end: int


def tokenize(text: str) -> list[Token]:
    """The tokens of a query or an update, without its comments."""
    tokens = []
    for match in _TOKEN.finditer(text):
        kind, written = match.lastgroup or "mark", match.group()
        if kind == "word":
            written = written.upper()
        elif kind == "variable":
            written = "?" + written[1:]
        if kind != "comment":
            tokens.append(Token(kind, written, *match.span()))
    return tokens


def closing_brace(tokens: list[Token], opening: int) -> int | None:
    """The position of the `}` that matches the `{` at `opening`."""
    depth = 0
    for position in range(opening, len(tokens)):
        depth += {"{": 1, "}": -1}.get(tokens[position].text, 0)
        if depth == 0:
            return position
    return None
