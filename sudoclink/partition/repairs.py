"""The naive, intuitive, source and advanced repairs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf
from typing import Literal, get_args

from numpy.typing import ArrayLike

from sudoclink.errors import InputError
from sudoclink.partition.agenda import Affinity, Agenda, Item
from sudoclink.partition.graph import Labels
from sudoclink.partition.labels import canonical
from sudoclink.partition.neighbours import Neighbours
from sudoclink.partition.target import Target
from sudoclink.partition.workspace import Group, Step, Workspace, around, arounds

Algorithm = Literal["naive", "intuitive", "source", "advanced"]
ALGORITHMS: tuple[Algorithm, ...] = get_args(Algorithm)


@dataclass(frozen=True, slots=True, eq=False)
class Repair:
    labels: Labels
    """The repaired partition; each class is labelled with its smallest node."""
    steps: tuple[Step, ...]

    @property
    def cost(self) -> int:
        return sum(step.cost for step in self.steps)


def repair(
    target: Target,
    initial: ArrayLike,
    algorithm: Algorithm = "advanced",
    *,
    sources: Iterable[int] = (),
    affinity: Affinity | None = None,
    rejoin_from: float = -inf,
    order: Sequence[tuple[int, int]] = (),
) -> Repair:
    """Change `initial` until it reaches the target, which only `naive` may fail to do.

    `sources` are the nodes that `source` and `advanced` keep with their class. `affinity` breaks
    every tie; the default counts the graph's edges. `advanced` rejoins two classes only when
    their affinity is at least `rejoin_from`. The edges (x, y) in `order` are taken first, and x
    is asked to move before y.
    """
    if algorithm not in ALGORITHMS:
        raise InputError(f"unknown repair {algorithm!r}: use one of {', '.join(ALGORITHMS)}")
    graph, pinned = target.graph, [int(node) for node in sources]
    if not all(0 <= node < graph.size for node in pinned):
        raise InputError(f"a source is not one of the graph's {graph.size} nodes")
    labels = canonical(initial, graph.size)
    is_unaccepted = graph.table.unsatisfied(labels) & target.is_crucial
    if not is_unaccepted.any():
        return Repair(labels, ())

    # A division separates no crucial closeness edge, so the initial list is the whole list.
    unaccepted = graph.table.select(is_unaccepted)
    affinity = affinity or Neighbours(graph).affinity
    workspace = Workspace(target, labels, pinned if algorithm in ("source", "advanced") else ())
    agenda = Agenda(graph, workspace, affinity, order)
    for item in agenda.divisions(unaccepted.select(unaccepted.level < 0)):
        if item.mover.home is item.other.home:
            must_stay = item.mover.is_pinned and not item.other.is_pinned
            leaving = item.other if must_stay else item.mover
            workspace.move("divide", around(leaving), Group(), item.edge)
    for item in agenda.unions(unaccepted.select(unaccepted.level > 0)):
        if item.mover.home is not item.other.home:
            _unite(workspace, item, affinity, blindly=algorithm == "naive")
    if algorithm == "advanced":
        _undo_divisions(workspace, affinity, rejoin_from)
    return Repair(workspace.labels(), tuple(workspace.steps))


def _unite(workspace: Workspace, item: Item, affinity: Affinity, *, blindly: bool) -> None:
    """Bring the two ends of a closeness edge together, by the cheapest clean transformation."""
    own, other = item.mover.home, item.other.home
    if blindly or own.accepts(other):
        smaller, larger = sorted((own, other), key=lambda group: len(group.nodes))
        workspace.move("merge", smaller, larger, item.edge)
        return
    ends = around(item.mover), around(item.other)
    for end, destination in zip(ends, (other, own), strict=True):
        if not end.is_pinned and destination.accepts(end):
            workspace.move("replace", end, destination, item.edge)
            return
    founders = Group(ends[0].atoms + ends[1].atoms)
    if founders.is_pinned:
        # The source takes its authority along, so whatever can follow it does.
        core = founders.array()
        followers = [
            piece
            for group in (own, other)
            for reference, piece in arounds(group).items()
            if reference != item.mover.reference
        ]
        followers.sort(key=lambda piece: (-affinity(piece.array(), core), -len(piece.nodes)))
        for piece in followers:
            if founders.accepts(piece):
                founders.add(piece.atoms)
    workspace.move("newplace", founders, Group(), item.edge)


def _undo_divisions(workspace: Workspace, affinity: Affinity, rejoin_from: float) -> None:
    """Merge classes that share an initial class, until no two can be."""
    settled: list[Group] = []
    waiting = sorted(workspace.classes(), key=lambda g: (not g.is_pinned, -len(g.nodes)))
    for group in waiting:
        while (partner := _best_partner(group, settled, affinity, rejoin_from)) is not None:
            settled.remove(partner)
            workspace.move("undo", group, partner)
            group = partner
        settled.append(group)


def _best_partner(
    group: Group, others: Sequence[Group], affinity: Affinity, rejoin_from: float
) -> Group | None:
    partners = [
        other
        for other in others
        if other.accepts(group) and not other.origins.isdisjoint(group.origins)
    ]
    if len(partners) == 1 and rejoin_from == -inf:
        return partners[0]
    scores = {other: affinity(group.array(), other.array()) for other in partners}
    return max(
        (other for other in partners if scores[other] >= rejoin_from),
        key=lambda other: (scores[other], other.is_pinned, len(other.nodes)),
        default=None,
    )
