"""Running a criterion's query on a scratch store that holds some entities."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import pyoxigraph as ox

from sudoclink.criteria.attributes import Attributes
from sudoclink.criteria.inspection import COMPARED_WITH
from sudoclink.criteria.model import CE, CR, SYMBOLS, Criterion
from sudoclink.errors import InputError
from sudoclink.partition import symbol
from sudoclink.store import scratch_source

_NODE = "urn:sudoclink:node:"


def level_name(level: int) -> str:
    """The local name of the property that states a level: `plus2`, `minus1`, `always`."""
    written = symbol(level)
    return written if written.isalpha() else f"{'plus' if level > 0 else 'minus'}{abs(level)}"


LEVEL_NAMES = {level_name(level): level for level in SYMBOLS.values()}


def construct_values(criterion: Criterion, attributes: Attributes) -> list[tuple[str, ...]]:
    """The values that a dense criterion's query gives to each entity."""
    members = range(len(attributes.entities))
    values: list[set[str]] = [set() for _ in members]
    for entity, predicate, value in _run(criterion, attributes, members, ()):
        if predicate != CR + "value":
            raise _unexpected(criterion, f"the property <{predicate}>", "cr:value")
        values[_position(criterion, entity, len(members))].add(value)
    return [tuple(sorted(own)) for own in values]


def construct_edges(
    criterion: Criterion,
    attributes: Attributes,
    members: Sequence[int],
    pairs: Iterable[tuple[int, int]] = (),
) -> Iterator[tuple[int, int, int]]:
    """A sparse criterion's edges. Both they and `pairs` join positions in `members`."""
    declared = {CR + level_name(level.value): level.value for level in criterion.levels}
    for one, predicate, other in _run(criterion, attributes, members, pairs):
        if predicate not in declared:
            expected = " or ".join(iri.replace(CR, "cr:") for iri in declared)
            raise _unexpected(criterion, f"the property <{predicate}>", expected)
        first, second = (_position(criterion, end, len(members)) for end in (one, other))
        yield first, second, declared[predicate]


def _run(
    criterion: Criterion,
    attributes: Attributes,
    members: Sequence[int],
    pairs: Iterable[tuple[int, int]],
) -> list[tuple[str, str, str]]:
    nodes = [ox.NamedNode(f"{_NODE}{position}") for position in range(len(members))]
    names = [name for name in criterion.attributes if name != COMPARED_WITH]
    compared_with = ox.NamedNode(CE + COMPARED_WITH)
    triples = chain(
        attributes.triples(names, members, nodes),
        (ox.Triple(nodes[one], compared_with, nodes[other]) for one, other in pairs),
    )
    with scratch_source(triples) as source:
        return source.statements(criterion.query)


def _position(criterion: Criterion, node: str, size: int) -> int:
    number = node.removeprefix(_NODE)
    if number == node or not number.isdecimal() or int(number) >= size:
        raise _unexpected(criterion, repr(node), "a contextual entity")
    return int(number)


def _unexpected(criterion: Criterion, found: str, expected: str) -> InputError:
    return InputError(
        f"{criterion.query.name}: the query constructs {found} "
        f"where the criterion {criterion.name} needs {expected}."
    )
