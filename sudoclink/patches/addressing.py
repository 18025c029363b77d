"""Turns a change into an operation. SPARQL cannot name a blank node, so each is described."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, islice

import pyoxigraph as ox

from sudoclink.patches.excerpt import (
    REST,
    Change,
    Excerpt,
    Node,
    Quad,
    in_order,
    is_blank,
    is_named,
)
from sudoclink.patches.repairs import RefusalError

ALONG_THE_LIST = ox.Variable("rest")
"""Stands for the path `rdf:rest*`."""

_LONGEST_COUNTED_WALK = 3
_DEEPEST_TRAIT = 3
_MOST_LOOKALIKES = 50

_Match = dict[Node, Node]
_Trait = tuple[Quad, ...]


@dataclass
class Operation:
    change: Change
    pattern: list[Quad] = field(default_factory=list)
    """What must be there. Its blank nodes are variables."""
    absent: list[_Trait] = field(default_factory=list)
    """Patterns that must not be there."""
    distinct: list[tuple[Node, Node]] = field(default_factory=list)


def address(change: Change, excerpt: Excerpt) -> Operation:
    """The operation that makes this change, and no other, to the data that the excerpt shows."""
    quads = in_order(change.removed) + in_order(change.added)
    mentioned = dict.fromkeys(node for quad in quads for node in quad.blanks)
    if mentioned.keys() & excerpt.partly_known:
        raise RefusalError("it touches a blank node that is shared, or nested too deeply")
    touched = [node for node in mentioned if excerpt.about(node) or excerpt.pointing_at(node)]
    ways: list[Quad] = []
    for node in sorted(touched, key=lambda node: len(_way_to(node, set(), excerpt))):
        placed = {node for quad in ways for node in quad.blanks}
        ways += _shortened(_way_to(node, placed, excerpt))
    operation = Operation(change, list(dict.fromkeys(ways + in_order(change.removed))))
    if touched:
        _single_out(operation, touched, excerpt)
    if mentioned and not change.removed:
        _forbid_repeating(operation, excerpt)
    elif touched:
        _use_up(operation, excerpt)
    return operation


def _way_to(node: Node, placed: set[Node], excerpt: Excerpt) -> list[Quad]:
    """A pattern that leads to a blank node, from an IRI or from a node that is already placed."""
    onward: dict[Node, Quad | None] = {node: None}
    waiting = [node]
    foreign = []
    for current in waiting:
        for quad in in_order(excerpt.pointing_at(current)):
            if quad.subject in excerpt.read or quad.subject in placed:
                return [quad, *_walk(current, onward)]
            if is_named(quad.subject):
                foreign.append(quad)
            elif quad.subject not in onward:
                onward[quad.subject] = quad
                waiting.append(quad.subject)
    for current in waiting:
        for quad in in_order(excerpt.about(current)):
            if quad.object in excerpt.read_backwards:
                return [quad, *_walk(current, onward)]
    for quad in foreign:
        # The other blank nodes of that IRI are not known, so this one is described in full.
        return [quad, *_walk(quad.object, onward), *in_order(excerpt.about(node))]
    raise RefusalError("it touches a blank node that no IRI leads to")


def _walk(node: Node, onward: dict[Node, Quad | None]) -> Iterator[Quad]:
    while (quad := onward[node]) is not None:
        yield quad
        node = quad.object


def _shortened(way: list[Quad]) -> list[Quad]:
    """A list may have thousands of members, far more than a store can join."""
    steps = [at for at, quad in enumerate(way) if quad.predicate == REST]
    if len(steps) <= _LONGEST_COUNTED_WALK or steps[-1] - steps[0] + 1 != len(steps):
        return way
    leap = way[steps[0]]._replace(predicate=ALONG_THE_LIST, object=way[steps[-1]].object)
    return [*way[: steps[0]], leap, *way[steps[-1] + 1 :]]


def _single_out(operation: Operation, touched: list[Node], excerpt: Excerpt) -> None:
    """Narrow the pattern until it matches the intended nodes only, or their exact twins."""
    while True:
        others = (
            match
            for match in _matches(operation.pattern, {}, excerpt)
            if any(match[node] != node for node in touched) and _passes(match, operation, excerpt)
        )
        rivals = list(islice(others, _MOST_LOOKALIKES))
        if not any(_tell_apart(operation, touched, rival, excerpt) for rival in rivals):
            break
    if rivals and not all(_same_effect(operation.change, rival, excerpt) for rival in rivals):
        raise RefusalError("it touches a blank node that cannot be told from another")


def _tell_apart(operation: Operation, touched: list[Node], rival: _Match, excerpt: Excerpt) -> bool:
    for one, other in combinations(touched, 2):
        if rival[one] == rival[other]:
            operation.distinct.append((one, other))
            return True
    for node, lookalike in rival.items():
        if node == lookalike:
            continue
        for trait in _traits(node, excerpt):
            if not _holds(trait, {node: lookalike}, excerpt):
                operation.pattern += (quad for quad in trait if quad not in operation.pattern)
                return True
        for trait in _traits(lookalike, excerpt):
            if not _holds(trait, {lookalike: node}, excerpt):
                operation.absent.append(_renamed(trait, {lookalike: node}))
                return True
    return False


def _traits(node: Node, excerpt: Excerpt) -> Iterator[_Trait]:
    """The short paths from a blank node to a plain value, the shortest first."""
    paths: list[_Trait] = [(quad,) for quad in in_order(excerpt.about(node))]
    for path in paths:
        if not is_blank(path[-1].object):
            yield path
        elif len(path) < _DEEPEST_TRAIT:
            paths += ((*path, quad) for quad in in_order(excerpt.about(path[-1].object)))


def _renamed(quads: _Trait, kept: _Match) -> _Trait:
    """The same pattern, with variables of its own but for those that are given."""
    names = {node: ox.BlankNode() for quad in quads for node in quad.blanks} | kept
    return tuple(_bound(quad, names) for quad in quads)


def _bound(quad: Quad, match: _Match) -> Quad:
    subject, value = match.get(quad.subject, quad.subject), match.get(quad.object, quad.object)
    return Quad(subject, quad.predicate, value, quad.graph)


def _holds(pattern: _Trait, match: _Match, excerpt: Excerpt) -> bool:
    return any(True for _ in _matches(list(pattern), match, excerpt))


def _passes(match: _Match, operation: Operation, excerpt: Excerpt) -> bool:
    return all(match[one] != match[other] for one, other in operation.distinct) and not any(
        _holds(trait, match, excerpt) for trait in operation.absent
    )


def _matches(pattern: list[Quad], match: _Match, excerpt: Excerpt) -> Iterator[_Match]:
    """Every way to give the pattern's variables blank nodes of the excerpt."""
    if not pattern:
        yield match
        return
    quad = min(pattern, key=lambda quad: _cost(quad, match))
    rest = [other for other in pattern if other is not quad]
    for found in _candidates(quad, match, excerpt):
        extended = dict(match)
        if all(
            is_blank(value) and extended.setdefault(node, value) == value
            if is_blank(node)
            else node == value
            for node, value in ((quad.subject, found.subject), (quad.object, found.object))
        ):
            yield from _matches(rest, extended, excerpt)


def _cost(quad: Quad, match: _Match) -> tuple[bool, bool]:
    subject, value = (is_blank(node) and node not in match for node in (quad.subject, quad.object))
    return subject, value


def _candidates(quad: Quad, match: _Match, excerpt: Excerpt) -> list[Quad]:
    start, _, end, graph = _bound(quad, match)
    if quad.predicate == ALONG_THE_LIST:
        cells = [start]
        seen = {start}
        for cell in cells:
            following = {q.object for q in excerpt.about(cell) if q.predicate == REST} - seen
            seen |= following
            cells += following
        return [Quad(start, REST, cell, graph) for cell in cells]
    unknown_start, _ = _cost(quad, match)
    near = excerpt.pointing_at(end) if unknown_start else excerpt.about(start)
    return [found for found in near if (found.predicate, found.graph) == (quad.predicate, graph)]


def _same_effect(change: Change, rival: _Match, excerpt: Excerpt) -> bool:
    """Whether making the change on other nodes would give the same graph, but for labels."""
    around = {quad for node in (*rival, *rival.values()) for quad in excerpt.pointing_at(node)}
    around |= {quad for node in (*rival, *rival.values()) for quad in excerpt.description(node)}
    intended = (around - change.removed) | change.added
    other = around - {_bound(quad, rival) for quad in change.removed}
    return _canonical(intended) == _canonical(other | {_bound(q, rival) for q in change.added})


def _canonical(quads: set[Quad]) -> ox.Dataset:
    dataset = ox.Dataset(ox.Quad(*quad) for quad in quads)
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return dataset


def _use_up(operation: Operation, excerpt: Excerpt) -> None:
    """Narrow the pattern so that it does not match again once the change is made."""
    nodes = dict.fromkeys(node for quad in operation.pattern for node in quad.blanks)
    traits = [(node, trait) for node in nodes for trait in _traits(node, excerpt)]
    excerpt.apply(operation.change)
    for match in list(_matches(operation.pattern, {}, excerpt)):
        if _holds(tuple(operation.pattern), match, excerpt):
            lacking = (t for node, t in traits if not _holds(t, {node: match[node]}, excerpt))
            operation.pattern += (q for q in next(lacking, ()) if q not in operation.pattern)
    excerpt.apply(operation.change.inverse())


def _forbid_repeating(operation: Operation, excerpt: Excerpt) -> None:
    """Unlike a triple of IRIs, a blank node that is inserted twice is there twice."""
    added = in_order(operation.change.added)
    known = {node: node for quad in operation.pattern for node in quad.blanks}
    plain = tuple(quad for quad in added if not quad.blanks)[:1]
    sign = _renamed(plain or tuple(added), known)
    if not _holds(sign, known, excerpt):
        operation.absent.append(sign)
