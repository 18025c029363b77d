"""Finding out how an endpoint treats named graphs, so as to read all of them but our own."""

from collections.abc import Callable
from functools import partial

import pyoxigraph as ox

from sudoclink.errors import InputError
from sudoclink.progress import Progress
from sudoclink.store.options import SourceOptions
from sudoclink.store.own import Inventory, Scope, choose_scope
from sudoclink.store.query import shipped
from sudoclink.store.remote.address import Address
from sudoclink.store.remote.client import AS_SERVED, OXIGRAPH_UNION, Dataset
from sudoclink.store.remote.connection import Connection
from sudoclink.store.remote.failures import RefusedError
from sudoclink.store.remote.source import EndpointSource
from sudoclink.store.source import Source

MOST_GRAPHS = 200
"""How many named graphs a request lists. Past that, the server has to merge them itself."""

_VIRTUOSO_OWN = frozenset(
    {
        "http://www.openlinksw.com/schemas/virtrdf#",
        "http://www.w3.org/ns/ldp#",
        "http://localuriqaserver/sparql",
    }
)


def open_endpoint(
    address: Address, options: SourceOptions, progress: Progress
) -> tuple[list[Source], Scope]:
    """The datasets that together make the endpoint's graph, and the scope that chose them."""
    connection = Connection(address, options, progress)
    reading = partial(EndpointSource, connection, options, progress)
    served = reading(AS_SERVED)
    has_default = served.ask(shipped("anything.rq"))
    try:
        inventory = Inventory(served)
    except RefusedError:
        progress.warn(f"{address.shown} refuses the keyword GRAPH: only its default graph is read.")
        inventory = None
    scope = choose_scope(served, inventory, options, progress)
    if scope.chosen is not None:
        datasets = [Dataset.of(scope.chosen)] if scope.chosen else []
    elif inventory is None or address.names_graphs:
        datasets = [AS_SERVED]
    elif connection.server.startswith("virtuoso"):
        datasets = [Dataset.virtuoso_without(scope.hidden | _VIRTUOSO_OWN)]
    else:
        datasets = _standard_datasets(reading, connection, scope, has_default)
    return [reading(dataset) for dataset in datasets], scope


def _standard_datasets(
    reading: Callable[[Dataset], Source], connection: Connection, scope: Scope, has_default: bool
) -> list[Dataset]:
    served = reading(AS_SERVED)
    is_oxigraph = connection.server.startswith("oxigraph")
    if is_oxigraph and (not scope.hidden or (has_default and scope.may_sift)):
        return [OXIGRAPH_UNION]
    if not served.ask(shipped("outside-default.rq")):
        return [AS_SERVED]
    rows = served.select(shipped("graphs.rq").with_terms(limit=MOST_GRAPHS + len(scope.hidden) + 1))
    named = {graph.value for row in rows if isinstance(graph := row.get("graph"), ox.NamedNode)}
    graphs = tuple(sorted(named - scope.hidden))
    if not named:
        raise InputError(f"{connection.name}: it does not list its graphs. Choose with --graph.")
    if not graphs:
        return [AS_SERVED]
    if is_oxigraph and len(graphs) > MOST_GRAPHS:
        return [OXIGRAPH_UNION]
    if len(graphs) > MOST_GRAPHS:
        raise InputError(
            f"{connection.name}: it has over {MOST_GRAPHS} named graphs, and its default graph "
            "does not include them. Choose some with --graph, or turn on its union default graph."
        )
    # SPARQL has no name for the default graph, so it cannot be listed with the others.
    return [AS_SERVED, Dataset.of(graphs)] if has_default else [Dataset.of(graphs)]
