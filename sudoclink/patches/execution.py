"""Runs an update on a store or an endpoint, and reads back what really changed."""

from collections import Counter
from dataclasses import dataclass

from sudoclink.errors import StoreError
from sudoclink.patches.excerpt import Excerpt, Quad
from sudoclink.patches.fetching import fetch, fetch_backwards
from sudoclink.patches.script import Script
from sudoclink.progress import SILENT, Progress
from sudoclink.store import Query, Source, SourceLike, SourceOptions, open_source, open_target
from sudoclink.store.options import DEFAULT_OPTIONS
from sudoclink.store.query import iri


@dataclass(frozen=True)
class Executed:
    removed: int
    added: int
    """How many triples went and came, as read back from the store."""
    as_planned: bool


def execute(
    script: Script,
    sources: SourceLike,
    options: SourceOptions = DEFAULT_OPTIONS,
    progress: Progress = SILENT,
) -> Executed:
    """Change the one store or endpoint among the sources. On a store, it is one transaction."""
    with open_target(sources, options) as target, open_source(sources, options, progress) as source:
        target.check_writable()
        before = _census(script, source)
        requests = script.requests
        if requests and not source.is_remote:
            requests = [";\n".join(requests)]
        progress.stage("Changing the data", len(requests))
        for sent, request in enumerate(requests):
            try:
                target.update(Query(request, script.name))
            except StoreError as error:
                if not source.is_remote:
                    raise
                raise StoreError(
                    f"{error}\nOf {len(requests)} requests, {sent} had been carried out, and the "
                    "next may have been in part."
                ) from None
            progress.advance()
        progress.stage("Reading back the changes")
        after = _census(script, source)
    totals = (before - after).total(), (after - before).total()
    return Executed(*totals, as_planned=totals == script.totals)


def _census(script: Script, source: Source) -> Counter[Quad]:
    subjects, objects = (set(map(iri, script.resources(way))) for way in ("from", "to"))
    excerpt = Excerpt()
    fetch(source, excerpt, subjects)
    fetch_backwards(source, excerpt, objects)
    return excerpt.census(subjects, objects)
