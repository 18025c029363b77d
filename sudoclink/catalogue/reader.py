"""Reads a catalogue through a profile: whole, for one name, or a few documents at a time."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from heapq import nsmallest
from operator import itemgetter

from sudoclink.catalogue.assembly import (
    assemble_agents,
    assemble_documents,
    blank_documents_warning,
    named_subjects,
)
from sudoclink.catalogue.columns import Column, Statement, collector_paused, identity, shuffled
from sudoclink.catalogue.detection import detect_profile, has_link, no_link_error
from sudoclink.catalogue.fetching import Fetcher
from sudoclink.catalogue.model import Authority, Catalogue, Document
from sudoclink.catalogue.profiles import (
    AUTHORITY_ATTRIBUTES,
    DOCUMENT_ATTRIBUTES,
    ProfileLike,
    load_profile,
)
from sudoclink.catalogue.search import find_name
from sudoclink.progress import SILENT, Progress
from sudoclink.store import Source, Term
from sudoclink.terms import Link

_LINKS_PER_SAMPLED_DOCUMENT = 5
_Forms = Callable[[Iterable[str]], list[Term]]


def read_catalogue(
    source: Source,
    profile: ProfileLike | None = None,
    *,
    name: str | None = None,
    require_links: bool = True,
    progress: Progress = SILENT,
) -> Catalogue:
    """The whole catalogue, or only what an audit of one name needs.

    A source without any link is refused, unless `require_links` is false.
    """
    reader = CatalogueReader(source, profile, progress)
    catalogue = reader.whole() if name is None else reader.for_name(name)
    if require_links and not _has_link(catalogue) and not has_link(source, reader.profile):
        raise no_link_error(source, f"it was read with the profile {reader.profile.name}")
    return catalogue


def sample_documents(
    source: Source, profile: ProfileLike | None = None, limit: int = 1000
) -> list[Document]:
    """At most `limit` linked documents, the same from run to run, to tell what is common."""
    return list(CatalogueReader(source, profile).for_sample(limit).documents.values())


class CatalogueReader:
    """Reads parts of a catalogue. A part holds its documents whole, and all the people on them."""

    def __init__(
        self, source: Source, profile: ProfileLike | None = None, progress: Progress = SILENT
    ) -> None:
        self.profile = detect_profile(source) if profile is None else load_profile(profile)
        self._fetcher = Fetcher(source, self.profile)
        self._progress = progress

    def whole(self) -> Catalogue:
        return self._read(None, ())

    def for_documents(self, documents: Iterable[str]) -> Catalogue:
        return self._read(self._fetcher.forms(documents), ())

    def for_authorities(self, authorities: Iterable[str]) -> Catalogue:
        """These authorities, with every document that is linked to one of them."""
        wanted = list(authorities)
        return self._read(self._fetcher.forms(link.subject for link in self.links(wanted)), wanted)

    def for_name(self, name: str) -> Catalogue:
        """The authorities with a compatible name, their documents, and those with it unlinked."""
        self._progress.stage(f"Looking for {name}")
        authorities, documents = find_name(self._fetcher, name)
        documents.update(link.subject for link in self.links(authorities))
        return self._read(self._fetcher.forms(documents), authorities)

    def for_sample(self, limit: int) -> Catalogue:
        """The documents of `sample`. A rare `https` twin may be missed, which halves the work."""
        forms = self._fetcher.likely_forms
        return self._read(forms(self.sample(limit)), (), forms)

    def links(self, authorities: Iterable[str] | None = None) -> list[Link]:
        """The links as they are asserted, to people or to organisations, and nothing else."""
        iris = None if authorities is None else self._fetcher.forms(authorities)
        found = named_subjects(self._fetcher.statements("links", "authority", iris))
        return sorted(set(map(Link._make, found)))

    def authorities(self, iris: Iterable[str] | None = None) -> dict[str, Authority]:
        """These authorities, or all the described people, without their documents."""
        wanted = None if iris is None else list(iris)
        columns = self._columns(
            AUTHORITY_ATTRIBUTES,
            "authority",
            None if wanted is None else self._fetcher.forms(wanted),
        )
        others = columns["person"] if wanted is None else wanted
        return _by_iri(assemble_agents([], columns, others, self.profile.roles).people)

    def sample(self, limit: int) -> list[str]:
        """The IRIs of some linked documents, chosen by their hashes.

        A large store or endpoint is not scanned: the choice is among the first links that it gives.
        """
        if self._fetcher.source.in_memory:
            documents = {row[0] for row in self._fetcher.statements("links", "document", None)}
        else:
            documents = self._fetcher.first(
                "links", "document", limit * _LINKS_PER_SAMPLED_DOCUMENT
            )
        keys = {identity(iri) for iri in documents if not iri.startswith("_:")}
        return nsmallest(limit, keys, key=shuffled)

    def _read(
        self,
        documents: Sequence[Term] | None,
        authorities: Iterable[str],
        forms: _Forms | None = None,
    ) -> Catalogue:
        """`forms` gives the terms to ask about people by, unless the whole is read."""
        forms = None if documents is None else forms or self._fetcher.forms
        steps = len(DOCUMENT_ATTRIBUTES) + len(AUTHORITY_ATTRIBUTES) + 2
        self._progress.stage("Reading the catalogue", steps)
        with (
            collector_paused(),
            self._started(DOCUMENT_ATTRIBUTES, "document", documents) as document_columns,
        ):
            links, names = self._links_and_names(documents)
            self._progress.advance()
            others = list(authorities)
            wanted = forms({*map(itemgetter(2), links), *others}) if forms else None
            columns = self._columns(AUTHORITY_ATTRIBUTES, "authority", wanted)
            roles, languages = self.profile.roles, self.profile.languages
            agents = assemble_agents(links, columns, others if forms else columns["person"], roles)
            columns = dict(document_columns)
            built = assemble_documents(links, names, columns, agents, roles, languages)
            self._progress.advance()
            return Catalogue(self.profile.name, built, _by_iri(agents.people))

    def _links_and_names(self, documents: Sequence[Term] | None) -> Iterable[list[Statement]]:
        fetch = partial(self._fetcher.statements, variable="document", terms=documents)
        links, names = self._fetcher.each(fetch, ("links", "unlinked"))
        named = named_subjects(links)
        if len(named) < len(links):
            blank = len({link[0] for link in links if link[0][0] == "_"})
            self._progress.warn(blank_documents_warning(blank))
        return named, named_subjects(names)

    def _columns(
        self, names: Sequence[str], variable: str, iris: Sequence[Term] | None
    ) -> dict[str, Column]:
        with self._started(names, variable, iris) as columns:
            return dict(columns)

    @contextmanager
    def _started(
        self, names: Sequence[str], variable: str, iris: Sequence[Term] | None
    ) -> Iterator[Iterator[tuple[str, Column]]]:
        def counted(columns: Iterator[Column]) -> Iterator[tuple[str, Column]]:
            for named in zip(names, columns, strict=True):
                self._progress.advance()
                yield named

        fetch = partial(self._fetcher.column, variable=variable, terms=iris)
        with self._fetcher.started(fetch, names) as columns:
            yield counted(columns)


def _by_iri(people: Mapping[str, Authority]) -> dict[str, Authority]:
    return dict(sorted(((person.iri, person) for person in people.values()), key=itemgetter(0)))


def _has_link(catalogue: Catalogue) -> bool:
    documents = catalogue.documents.values()
    return any(person.authority for document in documents for person in document.contributions)
