"""From whatever the user names to one source, or to the store that is written to."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

import pyoxigraph as ox

from sudoclink.errors import InputError
from sudoclink.progress import SILENT, Progress
from sudoclink.store.embedded import EmbeddedSource
from sudoclink.store.embedded_target import EmbeddedTarget
from sudoclink.store.files.documents import STANDARD_INPUT
from sudoclink.store.folders import Handle, is_store_folder, open_folder
from sudoclink.store.loading import load_files
from sudoclink.store.marc.intake import MarcIntake
from sudoclink.store.options import DEFAULT_OPTIONS, SourceOptions
from sudoclink.store.own import Inventory, Scope, choose_scope
from sudoclink.store.query import iri
from sudoclink.store.record_tables.reading import FRAME, is_frame
from sudoclink.store.remote.address import Address, is_url
from sudoclink.store.source import Source
from sudoclink.store.stamps import stamp_of
from sudoclink.store.target import Target
from sudoclink.store.views import BorrowedSource, Union, without_own_data

if TYPE_CHECKING:
    import pandas
    import rdflib

OneSource: TypeAlias = "str | PathLike[str] | ox.Store | rdflib.Graph | pandas.DataFrame | Source"
SourceLike: TypeAlias = "OneSource | Sequence[OneSource]"


def open_source(
    sources: SourceLike,
    options: SourceOptions = DEFAULT_OPTIONS,
    progress: Progress = SILENT,
    meanwhile: Callable[[], None] = lambda: None,
) -> Source:
    """Open files, folders, stores, graphs and endpoints as one graph.

    A `Source` that is already open is read as it is, and is not closed with the result.
    `meanwhile` is called whenever this thread would only wait for a file to load, if ever.
    """
    named = _listed(sources)
    for graph in options.graphs:
        iri(graph)
    stamp = stamp_of(named, options)
    with ExitStack() as stack:
        parts: list[Source] = []
        scopes = []
        marc = stack.enter_context(MarcIntake(options, progress))
        for opened, scope in _opened(named, options, progress, marc, meanwhile):
            parts += map(stack.enter_context, opened)
            scopes.append(scope)
        missing = set(options.graphs).difference(*(scope.present for scope in scopes))
        description = tuple(dict.fromkeys(part for one in named for part in _described(one)))
        if missing and scopes:
            raise InputError(f"{', '.join(description)}: there is no graph <{min(missing)}> here.")
        if options.own_data == "exclude":
            parts = list(map(without_own_data, parts))
        parts += [
            BorrowedSource([one], one.description) for one in named if isinstance(one, Source)
        ]
        parts = marc.beside(parts, description)
        stack.pop_all()
    source = parts[0] if len(parts) == 1 and len(scopes) < 2 else Union(parts, description)
    source.stamp = stamp
    return source


def open_target(
    sources: SourceLike, options: SourceOptions = DEFAULT_OPTIONS, progress: Progress = SILENT
) -> Target:
    """Open for writing the one endpoint or Oxigraph store among the sources."""
    stores = [one for one in _listed(sources) if is_url(one) or _is_store(one)]
    if len(stores) > 1 and (url := options.update_endpoint or options.graph_store_endpoint):
        stores = _served_with(Address.parse(url), stores)
    if not stores:
        raise InputError(
            "Only a SPARQL endpoint or an Oxigraph store folder can be written to, "
            "and none is among the sources."
        )
    if len(stores) > 1:
        raise InputError(
            "Several of the sources could be written to. Choose an endpoint with "
            "--update-endpoint, or write to a file with --output."
        )
    if not is_url(stores[0]):
        if options.update_endpoint or options.graph_store_endpoint:
            raise InputError("An update endpoint needs its query endpoint among the sources.")
        return EmbeddedTarget(_handle(stores[0]), _described(stores[0])[0], options.allow_network)

    from sudoclink.store.remote.target import GraphStoreTarget, UpdateTarget

    _check_credentials(sources)
    kind = GraphStoreTarget if options.graph_store_endpoint else UpdateTarget
    return kind(Address.parse(stores[0]), options, progress)


def _served_with(update: Address, stores: list[Any]) -> list[Any]:
    """The endpoints on the same server whose URLs share the most with the update endpoint's."""
    shared = {
        url: len(os.path.commonprefix([update.shown, address.shown]))  # noqa: RUF071
        for url in filter(is_url, stores)
        if (address := Address.parse(url)).host == update.host
    }
    return [url for url in shared if shared[url] == max(shared.values())] or stores


def _opened(
    named: list[Any],
    options: SourceOptions,
    progress: Progress,
    marc: MarcIntake,
    meanwhile: Callable[[], None],
) -> Iterator[tuple[list[Source], Scope]]:
    """Endpoints come first: a wrong URL should not wait for a long load to be told."""
    if urls := list(filter(is_url, named)):
        from sudoclink.store.remote.opening import open_endpoint
        from sudoclink.store.remote.wikidata import wikidata_advice

        _check_credentials(urls)
        for advice in wikidata_advice(map(Address.parse, urls), options.user_agent):
            progress.warn(advice)
        yield from (open_endpoint(Address.parse(url), options, progress) for url in urls)
    for one in filter(_is_store, named):
        source = EmbeddedSource(_handle(one), _described(one), options.allow_network)
        yield _scoped(source, options, progress)
    rest = [one for one in named if not (is_url(one) or _is_store(one) or isinstance(one, Source))]
    if rest:
        paths = [one for one in rest if isinstance(one, str | PathLike)]
        graphs = [_as_nquads(one) for one in rest if _is_rdflib(one)]
        description = tuple(part for one in rest for part in _described(one))
        frames = list(filter(is_frame, rest))
        loaded = load_files(paths, graphs, description, options, progress, marc, frames, meanwhile)
        yield _scoped(loaded, options, progress)


def _scoped(
    source: EmbeddedSource, options: SourceOptions, progress: Progress
) -> tuple[list[Source], Scope]:
    with ExitStack() as stack:
        stack.enter_context(source)
        has_graphs = next(source.store.named_graphs(), None) is not None
        # --graph chooses among named graphs. Plain files beside an endpoint have none to choose.
        scope = Scope()
        if has_graphs:
            scope = choose_scope(source, Inventory(source), options, progress)
            source.restrict(scope)
        stack.pop_all()
    return [source], scope


def _check_credentials(sources: SourceLike) -> None:
    from sudoclink.store.remote.credentials import check_one_recipient

    check_one_recipient(Address.parse(url) for url in filter(is_url, _listed(sources)))


def _listed(sources: SourceLike) -> list[Any]:
    named = list(sources) if isinstance(sources, list | tuple) else [sources]
    if not named:
        raise InputError("Give at least one source: a file, a folder, or the URL of an endpoint.")
    for one in named:
        if not (
            isinstance(one, str | PathLike | ox.Store | Source) or _is_rdflib(one) or is_frame(one)
        ):
            raise InputError(
                f"A source is a path, a URL, a DataFrame, an rdflib graph or an Oxigraph store, "
                f"not a {type(one).__name__}."
            )
    return list({one if isinstance(one, str) else id(one): one for one in named}.values())


def _described(one: object) -> tuple[str, ...]:
    if isinstance(one, Source):
        return one.description
    if isinstance(one, str | PathLike):
        name = os.fspath(one)
        return (
            Address.parse(name).shown if is_url(one) else STANDARD_INPUT if name == "-" else name,
        )
    if is_frame(one):
        return (FRAME,)
    return ("an Oxigraph store" if isinstance(one, ox.Store) else "an rdflib graph",)


def _is_store(one: object) -> bool:
    return isinstance(one, ox.Store) or (isinstance(one, str | PathLike) and is_store_folder(one))


def _handle(one: ox.Store | str | PathLike[str]) -> Handle:
    return Handle(one) if isinstance(one, ox.Store) else open_folder(one)


def _is_rdflib(one: object) -> bool:
    return "rdflib" in sys.modules and isinstance(one, sys.modules["rdflib"].Graph)


def _as_nquads(graph: "rdflib.Graph") -> bytes:
    try:
        return graph.serialize(format="nquads" if graph.context_aware else "nt", encoding="utf-8")
    except Exception as error:  # rdflib raises a bare Exception for an IRI that is not valid.
        raise InputError(f"The rdflib graph cannot be read: {error}") from None
