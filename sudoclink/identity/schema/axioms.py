"""What is declared about properties, classes, individuals and datasets."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from sudoclink.identity.context.fetch import query
from sudoclink.identity.context.graph import TYPE
from sudoclink.identity.datasets import plain_name
from sudoclink.namespaces import OWL, RDF, RDFS, SL
from sudoclink.store import Source
from sudoclink.store.statements import Statement

_FUNCTIONAL = OWL + "FunctionalProperty"
_INVERSE_FUNCTIONAL = OWL + "InverseFunctionalProperty"
_COMPLETE = SL + "LocallyCompleteProperty"
_DUPLICATE_FREE = SL + "DuplicateFreeDataset"
_URI_SPACE = "http://rdfs.org/ns/void#uriSpace"
_EQUIVALENT = OWL + "equivalentProperty"

_KINDS = (_FUNCTIONAL, _INVERSE_FUNCTIONAL, _COMPLETE, _DUPLICATE_FREE)
_PLAIN = (_EQUIVALENT, OWL + "differentFrom", RDFS + "subPropertyOf", _URI_SPACE)
_LISTING = tuple(OWL + name for name in ("hasKey", "members", "distinctMembers"))
_LIMITING = tuple(OWL + name for name in ("maxCardinality", "cardinality"))
_QUALIFIED = tuple(OWL + name for name in ("maxQualifiedCardinality", "qualifiedCardinality"))
_OF_CLASSES = (*_LISTING, *_LIMITING, *_QUALIFIED, OWL + "disjointWith")
_HIERARCHY = (RDFS + "subClassOf", OWL + "equivalentClass", OWL + "onProperty", OWL + "onClass")

_Index = Mapping[str, set[str]]


def fetch_axioms(source: Source) -> list[Statement]:
    """Class hierarchies and lists can be huge, so they are fetched only if an axiom needs them."""
    found = source.statements(query("class-members"), {"kind": _KINDS})
    wanted = [*_PLAIN, *_OF_CLASSES]
    statements = source.statements(query("statements"), {"predicate": wanted})
    used = {predicate for _, predicate, _ in statements}
    if used.intersection(_OF_CLASSES):
        # All in one answer again, since blank nodes mean nothing from one answer to the next.
        wanted += _HIERARCHY
        wanted += [RDF + "first", RDF + "rest"] if used.intersection(_LISTING) else []
        statements = source.statements(query("statements"), {"predicate": wanted})
    return found + statements


class Axioms:
    def __init__(
        self, statements: Iterable[Statement], equivalents: Iterable[tuple[str, str]] = ()
    ) -> None:
        self._values: defaultdict[str, defaultdict[str, set[str]]] = defaultdict(
            lambda: defaultdict(set)
        )
        for subject, predicate, value in statements:
            self._values[predicate][subject].add(value)
        for one, other in equivalents:
            self._values[_EQUIVALENT][one].add(other)
        self._equivalents = _both_ways(self._values[_EQUIVALENT])
        self._canonical: dict[str, str] = {}
        self._ancestors: dict[str, set[str]] = {}

        narrower = _merged(_inverted(self._values[RDFS + "subPropertyOf"]), self._equivalents)
        self.functional = _reach(self._members(_FUNCTIONAL), narrower)
        self.inverse_functional = _reach(self._members(_INVERSE_FUNCTIONAL), narrower)
        self.complete = _reach(self._members(_COMPLETE), self._equivalents)

    def canonical(self, predicate: str) -> str:
        """One name for properties that are declared equivalent, or are named alike."""
        if predicate not in self._canonical:
            names = map(plain_name, _reach([predicate], self._equivalents))
            self._canonical[predicate] = min(names)
        return self._canonical[predicate]

    def single_valued(self, classes: Iterable[str]) -> set[str]:
        """The properties that a member of these classes has at most once."""
        limited = (self._limited.get(kind, ()) for kind in self.ancestors(classes))
        return self.functional.union(*limited)

    def keys(self, classes: Iterable[str]) -> list[frozenset[str]]:
        """The sets of properties that identify a member of these classes."""
        declared = self._values[OWL + "hasKey"]
        heads = [head for kind in self.ancestors(classes) for head in declared.get(kind, ())]
        keys = {frozenset(self._list(head)) for head in heads}
        keys.update(frozenset([predicate]) for predicate in self.inverse_functional)
        return sorted(filter(None, keys), key=sorted)

    @cached_property
    def constraining(self) -> set[str]:
        """Every property that can contradict or prove an identity, in some class."""
        classes = [*self._limited, *self._values[OWL + "hasKey"]]
        return self.single_valued(classes).union(self.complete, *self.keys(classes))

    @cached_property
    def exclusive(self) -> list[list[str]]:
        """Groups of classes that are disjoint, or of individuals that differ, two by two."""
        groups = [
            sorted({subject, value})
            for name in ("disjointWith", "differentFrom")
            for subject, values in self._values[OWL + name].items()
            for value in values
        ]
        for name in ("members", "distinctMembers"):
            for heads in self._values[OWL + name].values():
                groups += [sorted(set(self._list(head))) for head in heads]
        return sorted(group for group in groups if len(group) > 1)

    def ancestors(self, classes: Iterable[str]) -> set[str]:
        """These classes, and all those that hold them."""
        found: set[str] = set()
        for kind in classes:
            if kind not in self._ancestors:
                self._ancestors[kind] = _reach([kind], self._broader)
            found |= self._ancestors[kind]
        return found

    def uri_spaces(self, *, duplicate_free: bool = False) -> list[str]:
        declared = self._values[_URI_SPACE]
        datasets = self._members(_DUPLICATE_FREE) if duplicate_free else list(declared)
        return sorted(space for name in datasets for space in declared.get(name, ()) if space)

    @cached_property
    def _broader(self) -> _Index:
        equivalent = _both_ways(self._values[OWL + "equivalentClass"])
        return _merged(self._values[RDFS + "subClassOf"], equivalent)

    @cached_property
    def _limited(self) -> _Index:
        """For each restriction to at most one value, its property."""
        return {
            restriction: _reach(self._values[OWL + "onProperty"][restriction], self._equivalents)
            for predicate in (*_LIMITING, *_QUALIFIED)
            for restriction, limits in self._values[predicate].items()
            if any(limit.strip().lstrip("+0") == "1" for limit in limits)
            # At most one value of some class leaves room for values of other classes.
            and self._values[OWL + "onClass"][restriction] <= {OWL + "Thing"}
        }

    def _members(self, kind: str) -> list[str]:
        return [subject for subject, kinds in self._values[TYPE].items() if kind in kinds]

    def _list(self, head: str) -> list[str]:
        cells = _reach([head], self._values[RDF + "rest"])
        return [item for cell in cells for item in self._values[RDF + "first"].get(cell, ())]


def _reach(starts: Iterable[str], steps: _Index) -> set[str]:
    reached = set(starts)
    waiting = list(reached)
    while waiting:
        fresh = steps.get(waiting.pop(), set()) - reached
        reached |= fresh
        waiting += fresh
    return reached


def _inverted(index: _Index) -> _Index:
    inverse = defaultdict(set)
    for key, values in index.items():
        for value in values:
            inverse[value].add(key)
    return inverse


def _merged(one: _Index, other: _Index) -> _Index:
    return {key: one.get(key, set()) | other.get(key, set()) for key in {*one, *other}}


def _both_ways(index: _Index) -> _Index:
    return _merged(index, _inverted(index))
