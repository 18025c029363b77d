"""Fills an excerpt from a source, with the graph of each triple."""

from collections import Counter
from collections.abc import Iterable
from functools import cache

import pyoxigraph as ox

from sudoclink.patches.excerpt import Excerpt, Node, Quad, is_blank, is_named
from sudoclink.patches.templates import FOLDER
from sudoclink.store import Query, Source
from sudoclink.store.source import Row


def fetch(source: Source, excerpt: Excerpt, nodes: Iterable[Node]) -> None:
    """Add what is said of these IRIs, and of the blank nodes that hang from them."""
    if roots := set(nodes) - excerpt.read:
        _add(excerpt, _rows(source, "surroundings", roots), roots)
        excerpt.read |= roots


def fetch_backwards(source: Source, excerpt: Excerpt, nodes: Iterable[Node]) -> None:
    """Add what points at these IRIs."""
    if roots := set(nodes) - excerpt.read_backwards:
        _add(excerpt, _rows(source, "incoming", roots), set())
        excerpt.read_backwards |= roots


def _rows(source: Source, name: str, roots: set[Node]) -> list[Row]:
    return source.select(_with_graphs(name), {"root": sorted(roots, key=str)})


@cache
def _with_graphs(name: str) -> Query:
    query = Query.from_file(FOLDER / f"{name}.rq")
    outer = Query.from_file(FOLDER / "with-graphs.rq")
    text = outer.text.replace("$where", query.inside(query.groups[-1]))
    return Query(query.prologue + text, query.name)


def _add(excerpt: Excerpt, rows: list[Row], roots: set[Node]) -> None:
    # What was read before may have been changed since, and must not come back.
    quads = [quad for quad in _placed(rows, "s", "p", "o") if quad.subject not in excerpt.read]
    excerpt.add(quads)
    for edge in _placed([row for row in rows if "from" in row], "from", "via", "s"):
        if edge in excerpt or not is_blank(edge.object):
            continue
        if (
            is_named(edge.subject)
            and edge.subject not in roots
            and edge.subject not in excerpt.read
        ):
            excerpt.add([edge])
        else:
            excerpt.partly_known.add(edge.object)
    excerpt.partly_known.update(
        quad.object for quad in quads if is_blank(quad.object) and not excerpt.about(quad.object)
    )


def _placed(rows: list[Row], *names: str) -> list[Quad]:
    """Each triple in the graphs that hold it.

    The default graph shows the union of all graphs, once for each that holds a triple. So a triple
    is in the default graph itself only if it shows there more often than in named graphs.
    """
    surplus: Counter[Quad] = Counter()
    named = set()
    for row in rows:
        triple = Quad(*(row[name] for name in names))  # type: ignore[arg-type]
        graph = row.get("graph")
        surplus[triple] += 1 if graph is None else -1
        if isinstance(graph, ox.NamedNode):
            named.add(triple._replace(graph=graph))
    in_named = {quad._replace(graph=None) for quad in named}
    return [
        *named,
        *(
            triple
            for triple, count in surplus.items()
            if count > 0 and not (triple.blanks and triple in in_named)
        ),
    ]
