"""A SPARQL query or update kept in a file, and the binding of terms into it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from os import PathLike
from pathlib import Path

import pyoxigraph as ox

from sudoclink.errors import InputError
from sudoclink.resources import QUERIES
from sudoclink.store.syntax import Token, closing_brace, tokenize
from sudoclink.store.text import read_text

Term = ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple
Values = Mapping[str, Iterable[Term | str]]
"""The terms that each variable may take. A plain string is an IRI."""
Bindings = Mapping[str, Sequence[Term]]

_QUERY_FORMS = ("SELECT", "CONSTRUCT", "ASK", "DESCRIBE")


@dataclass(frozen=True)
class Query:
    """SPARQL text, with the name that messages call it by."""

    text: str
    name: str = "the query"

    @classmethod
    def from_file(cls, path: str | PathLike[str]) -> "Query":
        return cls(read_text(Path(path)), str(path))

    @cached_property
    def tokens(self) -> list[Token]:
        return tokenize(self.text)

    @cached_property
    def form(self) -> str:
        """SELECT, CONSTRUCT, ASK, DESCRIBE or UPDATE."""
        keyword = self.tokens[self.first].text if self.first < len(self.tokens) else ""
        return keyword if keyword in _QUERY_FORMS else "UPDATE"

    @cached_property
    def first(self) -> int:
        """The position of the first token after the prologue."""
        for position, token in enumerate(self.tokens):
            if token.kind == "word" and token.text not in ("PREFIX", "BASE", "VERSION"):
                return position
        return len(self.tokens)

    @cached_property
    def variables(self) -> frozenset[str]:
        """The names of the variables that occur in it."""
        return frozenset(token.text[1:] for token in self.tokens if token.kind == "variable")

    @cached_property
    def groups(self) -> list[tuple[int, int]]:
        """The token positions of each outermost pair of braces, the pattern's last."""
        found, position, parentheses = [], self.first, 0
        wanted = 2 if self.form == "CONSTRUCT" and self.tokens[position + 1 :] else 1
        if wanted == 2 and self.tokens[position + 1].text != "{":
            wanted = 1
        while len(found) < wanted and position < len(self.tokens):
            text = self.tokens[position].text
            parentheses += {"(": 1, ")": -1}.get(text, 0)
            if text == "{" and not parentheses:
                if (closing := closing_brace(self.tokens, position)) is None:
                    break
                found.append((position, closing))
                position = closing
            position += 1
        if len(found) < wanted:
            raise InputError(f"{self.name}: its WHERE clause is missing or is never closed.")
        return found

    def inside(self, group: tuple[int, int]) -> str:
        """The text between a pair of braces."""
        return self.text[self.tokens[group[0]].end : self.tokens[group[1]].start]

    def require(self, form: str) -> None:
        if self.form != form:
            raise InputError(f"{self.name}: a SPARQL {form} is expected here.")

    def bound(self, bindings: Bindings) -> "Query":
        """The same query, with each variable restricted to some terms.

        The terms replace each `VALUES ?variable { UNDEF }`, or else open the WHERE clause.
        A marker that is left unbound is dropped, since some engines mishandle UNDEF.
        """
        edits = [(*span, _clause(name, bindings)) for name, span in self._markers]
        marked = {name for name, _ in self._markers}
        leading = "".join(_clause(name, bindings) for name in bindings if name not in marked)
        if leading:
            opening, closing = self.groups[-1]
            start, end = self.tokens[opening], self.tokens[closing]
            if self.form == "CONSTRUCT" and len(self.groups) == 1:
                keyword = self.tokens[self.first]
                edits.append((keyword.end, keyword.end, f" {{{self.inside(self.groups[0])}}}"))
            if self.tokens[opening + 1].text == "SELECT":
                leading += "{"
                edits.append((end.start, end.start, "}"))
            edits.append((start.end, start.end, leading))
        text = self.text
        for begin, stop, replacement in sorted(edits, reverse=True):
            text = text[:begin] + replacement + text[stop:]
        return Query(text, self.name) if edits else self

    @cached_property
    def _markers(self) -> list[tuple[str, tuple[int, int]]]:
        texts = [token.text for token in self.tokens]
        markers = []
        for at, text in enumerate(texts):
            if text == "VALUES" and texts[at + 2 : at + 5] == ["{", "UNDEF", "}"]:
                last = at + 5 if texts[at + 5 : at + 6] == ["."] else at + 4
                markers.append((texts[at + 1][1:], (self.tokens[at].start, self.tokens[last].end)))
        return markers


def _clause(name: str, bindings: Bindings) -> str:
    if name not in bindings:
        # The dot of a triple pattern just before the marker may have been left out.
        return " FILTER(true) "
    return f" VALUES {ox.Variable(name)} {{ {' '.join(map(str, bindings[name]))} }} "


@cache
def shipped(name: str) -> Query:
    """One of this package's own queries."""
    return Query.from_file(QUERIES / "store" / name)


def iri(text: str) -> ox.NamedNode:
    try:
        return ox.NamedNode(text)
    except ValueError as error:
        raise InputError(f"{text!r} is not an absolute IRI: {error}.") from None


def as_bindings(values: Values | None) -> dict[str, list[Term]]:
    """The values as distinct terms. A string is an IRI, or a blank node if it begins with `_:`."""
    return {
        name.lstrip("?$"): list(dict.fromkeys(map(_as_term, terms)))
        for name, terms in (values or {}).items()
    }


def _as_term(value: Term | str) -> Term:
    if not isinstance(value, str):
        return value
    return ox.BlankNode(value[2:]) if value.startswith("_:") else iri(value)


def batches(bindings: Bindings, size: int) -> Iterator[dict[str, Sequence[Term]]]:
    """Bindings of at most `size` terms a variable, which together cover every combination."""
    slices = [
        [terms[start : start + size] for start in range(0, len(terms), size)]
        for terms in bindings.values()
    ]
    for combination in product(*slices):
        yield dict(zip(bindings, combination, strict=True))
