"""A partition under repair.

It is kept over *atoms*: the intersections of an initial class with a reference class. No repair
ever splits one, and there are usually far fewer of them than nodes.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sudoclink.partition.graph import Edge, EdgeTable, Labels, Nodes
from sudoclink.partition.labels import canonical
from sudoclink.partition.target import Target

StepKind = Literal["divide", "merge", "replace", "newplace", "undo"]
_COSTS: dict[StepKind, int] = {"divide": 1, "merge": 1, "replace": 2, "newplace": 3, "undo": 1}


@dataclass(frozen=True, slots=True)
class Step:
    """One transformation. `undo` is a merge that no edge asked for."""

    kind: StepKind
    nodes: tuple[int, ...]
    """The nodes that moved."""
    edge: Edge | None
    """The unaccepted edge that called for it."""

    @property
    def cost(self) -> int:
        return _COSTS[self.kind]


class Group:
    """Some atoms. Bit sets of what it holds and what it excludes make cleanness one operation."""

    __slots__ = ("atoms", "excludes", "holds", "is_pinned", "nodes", "origins")

    def __init__(self, atoms: Iterable["Atom"] = ()) -> None:
        self._fill(atoms)

    def _fill(self, atoms: Iterable["Atom"]) -> None:
        self.atoms: list[Atom] = []
        self.nodes: list[int] = []
        self.origins: set[int] = set()
        self.holds = self.excludes = 0
        self.is_pinned = False
        self.add(atoms)

    def add(self, atoms: Iterable["Atom"]) -> None:
        for atom in atoms:
            self.atoms.append(atom)
            self.nodes += atom.nodes
            self.origins.add(atom.origin)
            self.holds |= atom.bit
            self.excludes |= atom.excludes
            self.is_pinned |= atom.is_pinned

    def keep_residents(self) -> None:
        """Forget the atoms that have moved to another class."""
        self._fill([atom for atom in self.atoms if atom.home is self])

    def accepts(self, other: "Group") -> bool:
        """Whether no crucial farness edge lies between the two."""
        return not self.excludes & other.holds

    def array(self) -> Nodes:
        return np.array(sorted(self.nodes), dtype=np.int32)


@dataclass(slots=True, eq=False)
class Atom:
    nodes: list[int]
    origin: int
    """Its class in the initial partition."""
    reference: int
    home: Group
    """Its class now."""
    is_pinned: bool = False
    bit: int = 0
    excludes: int = 0


class Workspace:
    def __init__(self, target: Target, initial: Labels, sources: Iterable[int]) -> None:
        self.initial = initial
        self.steps: list[Step] = []
        size = len(initial)
        self.atom_of = canonical(initial.astype(np.int64) * size + target.reference, size)
        """For each node, the smallest node of its atom, which is its key in `atoms`."""
        self.atoms: dict[int, Atom] = {}
        homes = {origin: Group() for origin in initial.tolist()}
        for node, key in enumerate(self.atom_of.tolist()):
            if node == key:
                origin = int(initial[node])
                self.atoms[key] = Atom([], origin, int(target.reference[node]), homes[origin])
            self.atoms[key].nodes.append(node)
        for node in sources:
            self.atom(node).is_pinned = True
        self._record_exclusions(target.crucial.select(target.crucial.level < 0))
        for atom in self.atoms.values():
            atom.home.add([atom])

    def _record_exclusions(self, farness: EdgeTable) -> None:
        first, second = self.atom_of.take(farness.first), self.atom_of.take(farness.second)
        is_used = np.zeros(len(self.initial), dtype=np.bool_)
        is_used[first] = is_used[second] = True
        used, place = is_used.nonzero()[0].tolist(), is_used.cumsum() - 1
        first, second = place.take(first), place.take(second)
        width = len(used) // 8 + 1
        bits = np.zeros(len(used) * width, dtype=np.uint8)
        for row, column in ((first, second), (second, first)):
            np.bitwise_or.at(bits, row * width + (column >> 3), 1 << (column & 7).astype(np.uint8))
        for index, (key, packed) in enumerate(zip(used, bits.reshape(-1, width), strict=True)):
            self.atoms[key].bit = 1 << index
            self.atoms[key].excludes = int.from_bytes(packed.tobytes(), "little")

    def atom(self, node: int) -> Atom:
        return self.atoms[int(self.atom_of[node])]

    def classes(self) -> list[Group]:
        return list(dict.fromkeys(atom.home for atom in self.atoms.values()))

    def move(self, kind: StepKind, moved: Group, home: Group, edge: Edge | None = None) -> None:
        """Take atoms out of their classes and put them in `home`, which may be a new class."""
        self.steps.append(Step(kind, tuple(sorted(moved.nodes)), edge))
        atoms = list(moved.atoms)
        left = dict.fromkeys(atom.home for atom in atoms)
        for atom in atoms:
            atom.home = home
        home.add(atoms)
        for old in left:
            old.keep_residents()

    def labels(self) -> Labels:
        labels = np.empty(len(self.initial), dtype=np.int32)
        for group in self.classes():
            labels[group.nodes] = min(group.nodes)
        return labels


def arounds(group: Group) -> dict[int, Group]:
    """A class cut along the reference partition, by reference class."""
    pieces: dict[int, Group] = {}
    for atom in group.atoms:
        pieces.setdefault(atom.reference, Group()).add([atom])
    return pieces


def around(atom: Atom) -> Group:
    """The atom's current class, intersected with its reference class."""
    return Group(other for other in atom.home.atoms if other.reference == atom.reference)
