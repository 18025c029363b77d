"""A graph as arrays of integers."""

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

import numpy as np
import pyoxigraph as ox

from sudoclink.arrays import Ints
from sudoclink.namespaces import OWL, RDF, RDFS

BLANK = "_:"
_TYPE = RDF + "type"
_SCHEMA_CLASSES = frozenset(
    [RDF + "Property", RDFS + "Class", RDFS + "Datatype", OWL + "Class", OWL + "Ontology"]
    + [
        f"{OWL}{kind}Property"
        for kind in ("Object", "Datatype", "Annotation", "Functional", "Symmetric", "Transitive")
    ]
)
_SCHEMA_PROPERTIES = frozenset(
    [RDFS + name for name in ("subClassOf", "subPropertyOf", "domain", "range")]
    + [OWL + name for name in ("inverseOf", "equivalentProperty", "equivalentClass")]
)


@dataclass(frozen=True, slots=True)
class Graph:
    """Terms are numbered with the nodes first, then the literals. Types are kept apart."""

    nodes: list[str]
    literals: list[str]
    predicates: list[str]
    subject: Ints
    predicate: Ints
    object: Ints
    types: dict[int, frozenset[str]]

    def without(self, predicates: Collection[str]) -> "Graph":
        dropped = [number for number, iri in enumerate(self.predicates) if iri in predicates]
        kept = ~np.isin(self.predicate, dropped)
        return replace(
            self,
            subject=self.subject[kept],
            predicate=self.predicate[kept],
            object=self.object[kept],
        )

    def resources(self, *, schema: bool = False) -> list[int]:
        """The described nodes that a link can name, in the order of their IRIs."""
        described = set(self.subject.tolist()) | set(self.types)
        if not schema:
            axioms = [n for n, iri in enumerate(self.predicates) if iri in _SCHEMA_PROPERTIES]
            stated = np.isin(self.predicate, axioms)
            described -= {*self.subject[stated].tolist(), *self.object[stated].tolist()}
            described -= {node for node, types in self.types.items() if types & _SCHEMA_CLASSES}
        named = (node for node in described if not self.nodes[node].startswith(BLANK))
        return sorted(named, key=self.nodes.__getitem__)


def index_graph(triples: Iterable[ox.Triple]) -> Graph:
    nodes: dict[object, int] = {}
    literals: dict[str, int] = {}
    predicates: dict[str, int] = {}
    types: defaultdict[int, set[str]] = defaultdict(set)
    rows = array("q")
    for triple in triples:
        predicate, target = triple.predicate.value, triple.object
        if isinstance(target, ox.Triple):
            continue
        subject = nodes.setdefault(triple.subject, len(nodes))
        if predicate == _TYPE:
            if isinstance(target, ox.NamedNode):
                types[subject].add(target.value)
            continue
        if isinstance(target, ox.Literal):
            term = ~literals.setdefault(target.value, len(literals))
        else:
            term = nodes.setdefault(target, len(nodes))
        rows.extend((subject, predicates.setdefault(predicate, len(predicates)), term))
    subjects, verbs, objects = np.array(rows, np.int64).reshape(-1, 3).T
    shared: dict[frozenset[str], frozenset[str]] = {}
    return Graph(
        nodes=[node.value if isinstance(node, ox.NamedNode) else BLANK for node in nodes],
        literals=list(literals),
        predicates=list(predicates),
        subject=subjects,
        predicate=verbs,
        object=np.where(objects < 0, len(nodes) + ~objects, objects),
        types={n: shared.setdefault(frozenset(t), frozenset(t)) for n, t in types.items()},
    )
