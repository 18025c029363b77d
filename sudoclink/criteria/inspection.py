"""What a criterion's query reads, so that it is given no more than it needs."""

import re
from urllib.parse import urljoin

from sudoclink.criteria.attributes import ATTRIBUTES, ENTITY_CLASS
from sudoclink.criteria.model import CE, CR
from sudoclink.store import Query

COMPARED_WITH = "comparedWith"
ENTITY_TERMS = (ENTITY_CLASS, *ATTRIBUTES)

_ESCAPE = re.compile(r"\\(?:u(....)|U(.{8})|(.))")
_NODE_ENDS = ("<", "?", ";", "[", "]", ")", '"', "'")


def resolved(query: Query) -> list[str]:
    """The tokens after the prologue, with each prefixed name and IRI as `<absolute IRI>`."""
    base, texts = "", []
    prefixes: dict[str, str] = {}
    for position, token in enumerate(query.tokens):
        text = token.text
        if token.kind in ("iri", "name"):
            text = _ESCAPE.sub(lambda m: m[3] or chr(int(m[1] or m[2], 16)), text)
        if token.kind == "iri" and base and ":" not in text:
            # urljoin drops an empty fragment, which is how a namespace ends.
            text = "<" + urljoin(base, text[1:-1] + "_")[:-1] + ">"
        if position >= query.first:
            prefix, _, local = text.partition(":")
            texts.append(f"<{prefixes.get(prefix, '')}{local}>" if token.kind == "name" else text)
        elif token.kind == "iri" and query.tokens[position - 1].text == "BASE":
            base = text[1:-1]
        elif token.kind == "iri":
            prefixes[query.tokens[position - 1].text.removesuffix(":")] = text[1:-1]
    return texts


def mentioned(query: Query, namespace: str) -> set[str]:
    """The local names of the terms of one namespace that the query spells out."""
    start = "<" + namespace
    return {text[len(start) : -1] for text in resolved(query) if text.startswith(start)}


def attributes_read(query: Query) -> tuple[str, ...]:
    """The `ce:` terms that can change the query's answer."""
    names = mentioned(query, CE)
    pattern = resolved(query)[query.groups[-1][0] - query.first :]
    if "A" in pattern or any(text.endswith("rdf-syntax-ns#type>") for text in pattern):
        names.add(ENTITY_CLASS)
    if _may_match_any_property(pattern):
        names.update(ENTITY_TERMS)
    return tuple(sorted(names))


def _may_match_any_property(pattern: list[str]) -> bool:
    """Whether a variable, or a negated path, may stand as a predicate. In doubt, yes."""
    for before, text, after in zip(pattern, pattern[1:], pattern[2:], strict=False):
        after_a_node = _is_iri(before) or (before[0] in _NODE_ENDS and before[0] != "<")
        if text == "!" and (after_a_node or before in ("/", "|", "^", "(")):
            if after in ("(", "^", "A") or _is_iri(after):
                return True
        elif text[0] == "?" and after_a_node and _may_begin_an_object(after):
            return True
    return False


def _is_iri(text: str) -> bool:
    return text[0] == "<" and len(text) > 1


def _may_begin_an_object(text: str) -> bool:
    return _is_iri(text) or text[0] in "?_[(\"'+-0123456789" or text in ("TRUE", "FALSE")


def projected_attribute(query: Query) -> str | None:
    """X, if the query is just `CONSTRUCT { ?e cr:value ?v } WHERE { ?e ce:X ?v }`."""
    match [text for text in resolved(query) if text not in (".", "WHERE")]:
        case ["CONSTRUCT", "{", entity, made, value, "}", "{", subject, read, object_, "}"] if (
            (entity, made, value) == (subject, f"<{CR}value>", object_)
            and entity[0] == value[0] == "?"
            and entity != value
        ):
            name = read.removeprefix("<" + CE).removesuffix(">")
            return name if name in ATTRIBUTES else None
    return None
