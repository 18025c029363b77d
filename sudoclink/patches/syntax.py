"""Terms and remarks as SPARQL text that every engine reads alike."""

import re

import pyoxigraph as ox

from sudoclink.namespaces import XSD

STRING = ox.NamedNode(XSD + "string")

_CONTROLS = r"\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069"
# Some parsers expand \u before they look for strings, so a `u` after a backslash is escaped too.
# Virtuoso's console expands `$` everywhere, and ends a statement at a `;` even in a comment.
_SPECIAL = re.compile(rf'["$\\{_CONTROLS}]|(?<=\\)[uU]')
_SHORT = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_NOT_IN_A_REMARK = re.compile(rf"[;$\\{_CONTROLS}\ud800-\udfff]")


def written(term: ox.NamedNode | ox.Literal) -> str:
    if not isinstance(term, ox.Literal):
        return str(term)
    text = _SPECIAL.sub(lambda match: _SHORT.get(match[0], f"\\U{ord(match[0]):08X}"), term.value)
    if term.language:
        return f'"{text}"{str(term).rpartition(chr(34))[2]}'
    return f'"{text}"' if term.datatype == STRING else f'"{text}"^^{term.datatype}'


def remark(text: str) -> str:
    """A comment that no text can break out of."""
    return "# " + _NOT_IN_A_REMARK.sub(" ", text)
