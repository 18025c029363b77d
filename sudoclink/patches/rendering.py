"""An operation as SPARQL 1.1 Update, within what Oxigraph and Virtuoso both do right."""

from collections.abc import Iterable
from itertools import count, groupby

import pyoxigraph as ox

from sudoclink.patches.addressing import ALONG_THE_LIST, Operation
from sudoclink.patches.excerpt import REST, Graph, Node, Quad, in_order
from sudoclink.patches.syntax import STRING, written


class Renderer:
    def __init__(self, default_graph: Graph) -> None:
        self._default_graph = default_graph
        self._numbers = count(1)

    def render(self, operation: Operation) -> str:
        removed, added = map(in_order, operation.change)
        if not operation.pattern and not any(quad.blanks for quad in added):
            return self._clause("INSERT DATA", self._lines(added, {}))
        matched = [*operation.pattern, *(quad for trait in operation.absent for quad in trait)]
        blanks = dict.fromkeys(node for quad in matched for node in quad.blanks)
        texts = dict.fromkeys(quad for quad in matched if _is_string(quad.object))
        nodes = {node: f"?node{at}" for at, node in enumerate(blanks, 1)}
        names = nodes | {quad: f"?text{at}" for at, quad in enumerate(texts, 1)}
        # A label may be used by only one operation of a request.
        fresh = dict.fromkeys(node for quad in added for node in quad.blanks if node not in names)
        labels = {node: f"_:new{next(self._numbers)}" for node in fresh}
        clauses = [
            self._clause("DELETE", self._lines(removed, names)),
            self._clause("INSERT", self._lines(added, nodes | labels)),
            self._clause("WHERE", self._where(operation, names)),
        ]
        return "\n".join(filter(None, clauses))

    def _where(self, operation: Operation, names: dict[Node, str]) -> list[str]:
        known = {node for quad in operation.pattern for node in quad.blanks}
        # Virtuoso ignores the filters of a pattern that holds nothing else.
        lines = self._matching(operation.pattern, names, set()) or ["VALUES ?once { 1 }"]
        lines += (f"FILTER({names[one]} != {names[other]})" for one, other in operation.distinct)
        for trait in operation.absent:
            lines += _block("FILTER NOT EXISTS", self._matching(trait, names, known))
        if known:
            return ["SELECT *", *_block("WHERE", lines), "LIMIT 1"]
        return lines

    def _matching(
        self, quads: Iterable[Quad], names: dict[Node, str], known: set[Node]
    ) -> list[str]:
        quads = list(quads)
        nodes = dict.fromkeys(node for quad in quads for node in quad.blanks)
        lines = self._lines(quads, names)
        lines += (f"FILTER(isBlank({names[node]}))" for node in nodes if node not in known)
        for quad in quads:
            if quad in names:
                # Virtuoso keeps these two apart, though they are one literal in RDF 1.1.
                text = written(quad.object)
                lines.append(f"FILTER({names[quad]} IN ({text}, {text}^^{STRING}))")
        return lines

    def _lines(self, quads: list[Quad], names: dict[Node, str]) -> list[str]:
        lines = []
        for graph, group in groupby(quads, lambda quad: quad.graph or self._default_graph):
            triples = [_triple(quad, names) for quad in group]
            lines += _block(f"GRAPH {graph}", triples) if graph else triples
        return lines

    @staticmethod
    def _clause(keyword: str, lines: list[str]) -> str:
        return "\n".join(_block(keyword, lines)) if lines else ""


def _block(keyword: str, lines: list[str]) -> list[str]:
    return [f"{keyword} {{", *(f"  {line}" for line in lines), "}"]


def _triple(quad: Quad, names: dict[Node, str]) -> str:
    """`names` has a variable or a label for each blank node, and for the string of some quads."""
    subject = names.get(quad.subject) or written(quad.subject)
    predicate = f"{REST}*" if quad.predicate == ALONG_THE_LIST else written(quad.predicate)
    value = names.get(quad) or names.get(quad.object) or written(quad.object)
    return f"{subject} {predicate} {value} ."


def _is_string(node: Node) -> bool:
    return isinstance(node, ox.Literal) and node.datatype == STRING
