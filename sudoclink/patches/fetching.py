"""Fills an excerpt from a source, with the graph of each triple."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache

from sudoclink.patches.excerpt import Excerpt, Node, Quad, is_blank, is_named
from sudoclink.patches.templates import FOLDER
from sudoclink.store import Query, Source
from sudoclink.store.source import Row
from sudoclink.store.syntax import closing_brace


def fetch(source: Source, excerpt: Excerpt, nodes: Iterable[Node]) -> None:
    """Add what is said of these IRIs, and of the blank nodes that hang from them."""
    if roots := set(nodes) - excerpt.read:
        quads = _add(excerpt, _readable(_surroundings(source, roots)), roots)
        _add_default_copies(source, excerpt, quads)
        excerpt.read |= roots


def fetch_backwards(source: Source, excerpt: Excerpt, nodes: Iterable[Node]) -> None:
    """Add what points at these IRIs."""
    if roots := set(nodes) - excerpt.read_backwards:
        _add(excerpt, _readable(_rows(source, _query("incoming"), roots)), set())
        excerpt.read_backwards |= roots


def _surroundings(source: Source, roots: set[Node]) -> list[Row]:
    """Ring by ring, as far as blank nodes go: Virtuoso plans a large union badly."""
    first, *others = _rings()
    rows = _rows(source, first, roots)
    holders = {row["root"] for row in rows if is_blank(row["o"])}
    if (
        holders
        and source.is_remote
        and not _labels_last(source, first, rows, min(holders, key=str))
    ):
        plain = [row for row in rows if row["root"] not in holders]
        return plain + _rows(source, _query("surroundings"), holders)
    for ring in others:
        described = {row.get("s") for row in rows}
        holders = {row["root"] for row in rows if is_blank(row["o"]) and row["o"] not in described}
        if not holders:
            break
        rows += _rows(source, ring, holders)
    return _with_parents(rows) if source.is_remote else rows


def _with_parents(rows: list[Row]) -> list[Row]:
    """Puts each blank node in the graph of the edge that leads to it.

    Under GRAPH, Virtuoso may drop some rows of a property path. The union still has them.
    """
    below: defaultdict[Node, list[Row]] = defaultdict(list)
    for row in rows:
        if "graph" not in row and "s" in row:
            below[row["s"]].append(row)
    placed = [row for row in rows if "graph" in row]
    for row in placed:
        placed += (child | {"graph": row["graph"]} for child in below.pop(row["o"], ()))
    return placed + [row for row in rows if "graph" not in row]


def _labels_last(source: Source, ring: Query, rows: list[Row], root: Node) -> bool:
    """Whether a blank node keeps its label from one answer to the next."""
    again = {row["o"] for row in _rows(source, ring, {root})}
    return again <= {row["o"] for row in rows}


@cache
def _rings() -> list[Query]:
    """Each pair of branches of surroundings.rq, as a query of its own."""
    query = _query("surroundings")
    tokens, (opening, closing) = query.tokens, query.groups[-1]
    head, rings = query.text[: tokens[opening].end], []
    while (start := opening + 1) < closing:
        middle = closing_brace(tokens, start) or closing
        end = closing_brace(tokens, middle + 2) or closing
        rings.append(
            Query(f"{head}{query.text[tokens[start].start : tokens[end].end]}}}", query.name)
        )
        opening = end + 1
    return rings


def _rows(source: Source, query: Query, roots: set[Node]) -> list[Row]:
    return source.select(query, {"root": sorted(roots, key=str)})


def _readable(rows: list[Row]) -> list[Row]:
    """On Virtuoso, GRAPH also sees the graphs that are not to be read. The union does not."""
    quads = set(_quads([row for row in rows if "from" not in row], "s", "p", "o"))
    unread = {quad.graph for quad in quads if quad._replace(graph=None) not in quads}
    return [row for row in rows if row.get("graph") not in unread]


@cache
def _query(name: str) -> Query:
    return Query.from_file(FOLDER / f"{name}.rq")


def _add(excerpt: Excerpt, rows: list[Row], roots: set[Node]) -> set[Quad]:
    # What was read before may have been changed since, and must not come back.
    quads = {quad for quad in _placed(rows, "s", "p", "o") if quad.subject not in excerpt.read}
    excerpt.add(quads)
    for edge in _placed([row for row in rows if "from" in row], "from", "via", "s"):
        if edge in excerpt or not is_blank(edge.object):
            continue
        if is_named(edge.subject) and not (edge.subject in roots or edge.subject in excerpt.read):
            excerpt.add([edge])
        else:
            excerpt.partly_known.add(edge.object)
    excerpt.partly_known.update(
        quad.object for quad in quads if is_blank(quad.object) and not excerpt.about(quad.object)
    )
    return quads


def _quads(rows: list[Row], *names: str) -> list[Quad]:
    return [
        Quad._make([*(row.get(n, row["root"]) for n in names), row.get("graph")]) for row in rows
    ]


def _placed(rows: list[Row], *names: str) -> set[Quad]:
    """The default graph shows the union of all graphs, so it counts only where no other does."""
    quads = set(_quads(rows, *names))
    return quads - {quad._replace(graph=None) for quad in quads if quad.graph}


def _add_default_copies(source: Source, excerpt: Excerpt, quads: set[Quad]) -> None:
    """The union shows a triple once for each graph, which tells if the default graph has it too."""
    subjects = {quad.subject for quad in quads if quad.graph and is_named(quad.subject)}
    if not subjects:
        return
    shown = Counter(_quads(_readable(_rows(source, _query("copies"), subjects)), "s", "p", "o"))
    named = Counter(quad._replace(graph=None) for quad in shown.elements() if quad.graph)
    excerpt.add(quad for quad in shown - named if not quad.graph)
    if any(count > 1 for quad, count in shown.items() if quad.graph):
        # The endpoint was read in two parts, so each blank node came under two labels.
        excerpt.partly_known.update(node for quad in quads if quad.graph for node in quad.blanks)
