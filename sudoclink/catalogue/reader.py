"""Reads a catalogue through a profile: whole, for one name, or a few documents at a time."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from heapq import nsmallest
from pathlib import Path
from threading import Event, Lock

from sudoclink.catalogue.answers import Answers
from sudoclink.catalogue.assembly import assemble
from sudoclink.catalogue.columns import collector_paused, identity, shuffled
from sudoclink.catalogue.corpus import Corpus
from sudoclink.catalogue.detection import detect_profile, has_link, no_link_error
from sudoclink.catalogue.fetching import Fetcher
from sudoclink.catalogue.model import Authority, Catalogue, Document
from sudoclink.catalogue.profiles import (
    AUTHORITY_ATTRIBUTES,
    DOCUMENT_ATTRIBUTES,
    NAME_ATTRIBUTES,
    ProfileLike,
    load_profile,
)
from sudoclink.catalogue.search import NameSearch
from sudoclink.memory import return_free_memory
from sudoclink.progress import SILENT, Progress
from sudoclink.store import Source, Term
from sudoclink.store.statements import as_columns
from sudoclink.terms import Link
from sudoclink.text.names import distinct_names, parse_name

ROWS_WORTH_A_POOL = 25_000
"""Of links or of titles."""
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


class CorpusReader:
    """Reads parts of a catalogue. A part holds its documents whole, and all the people on them."""

    def __init__(
        self,
        source: Source,
        profile: ProfileLike | None = None,
        progress: Progress = SILENT,
        scan_names: bool = False,
    ) -> None:
        self.profile = detect_profile(source) if profile is None else load_profile(profile)
        self._fetcher = Fetcher(source, self.profile)
        self._progress = progress
        self._search = NameSearch(self._fetcher, progress, scan_names)

    def whole(
        self, scratch: Path | None = None, when_large: Callable[[], None] = lambda: None
    ) -> Corpus:
        """Runs each query once. `when_large` is called as soon as the catalogue proves to be."""
        answers, lock, abandoned = Answers(), Lock(), Event()
        wanted = ("links", "unlinked", *AUTHORITY_ATTRIBUTES, *DOCUMENT_ATTRIBUTES)
        queries = [name for name in wanted if name in self.profile.queries]

        def read(name: str) -> int:
            for part in self._fetcher.source.statement_columns(self.profile.queries[name], scratch):
                if abandoned.is_set():
                    break
                with lock:
                    answers.add(name, part)
            return answers.rows(name)

        self._progress.stage("Reading the catalogue", len(queries))
        with collector_paused(), self._fetcher.started(read, queries) as sizes:
            try:
                for size in sizes:
                    self._progress.advance()
                    if size >= ROWS_WORTH_A_POOL:
                        when_large()
            finally:
                abandoned.set()
            self._progress.stage("Building the records")
            return_free_memory()
            return assemble(answers, self.profile, self._progress)

    def for_documents(self, documents: Iterable[str]) -> Corpus:
        return self._read(self._fetcher.forms(documents), ())

    def for_authorities(self, authorities: Iterable[str], documents: Iterable[str] = ()) -> Corpus:
        """These authorities, with every document that is linked to one of them, and some more."""
        wanted = list(authorities)
        linked = (link.subject for link in self.links(wanted))
        return self._read(self._fetcher.forms({*linked, *documents}), wanted)

    def for_names(self, names: Iterable[str], known: Iterable[str] = ()) -> Corpus:
        """The authorities with a compatible name, their documents, and those with one unlinked.

        The `known` authorities are read whether or not the search finds them.
        """
        authorities = set(known)
        documents: set[str] = set()
        for name in names:
            self._progress.stage(f"Looking for {name}")
            bearers, signed = self._search.find(name)
            authorities |= bearers
            documents |= signed
        return self.for_authorities(authorities, documents)

    def names_of(self, authority: str) -> list[str]:
        """One written form of each name of an authority, those of its heading first."""
        terms = self._fetcher.forms([authority])
        found = (self._fetcher.statements(key, "authority", terms) for key in NAME_ATTRIBUTES)
        forms = [form for rows in found for _, _, form in sorted(rows)]
        written = {parse_name(form): form for form in reversed(forms)}
        return [written[name] for name in distinct_names(forms)]

    def for_sample(self, limit: int) -> Corpus:
        """The documents of `sample`. A rare `https` twin may be missed, which halves the work."""
        forms = self._fetcher.likely_forms
        return self._read(forms(self.sample(limit)), (), forms)

    def links(self, authorities: Iterable[str] | None = None) -> list[Link]:
        """The links as they are asserted, to people or to organisations, and nothing else."""
        iris = None if authorities is None else self._fetcher.forms(authorities)
        found = self._fetcher.statements("links", "authority", iris)
        return sorted({Link._make(link) for link in found if not link[0].startswith("_:")})

    def authorities(self, iris: Iterable[str] | None = None) -> Corpus:
        """These authorities, or all the described people, without their documents."""
        wanted, answers = None if iris is None else list(iris), Answers()
        terms = None if wanted is None else self._fetcher.forms(wanted)
        self._fetch(answers, AUTHORITY_ATTRIBUTES, "authority", terms)
        return assemble(answers, self.profile, self._progress, wanted)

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
        self, documents: Sequence[Term], authorities: Sequence[str], forms: _Forms | None = None
    ) -> Corpus:
        """`forms` gives the terms to ask about people by."""
        queries, answers = ("links", "unlinked", *DOCUMENT_ATTRIBUTES), Answers()
        self._progress.stage("Reading the catalogue", len(queries) + len(AUTHORITY_ATTRIBUTES))
        with collector_paused():
            linked = self._fetch(answers, queries, "document", documents)
            people = (forms or self._fetcher.forms)({*linked, *authorities})
            self._fetch(answers, AUTHORITY_ATTRIBUTES, "authority", people)
            return assemble(answers, self.profile, self._progress, authorities)

    def _fetch(
        self, answers: Answers, queries: Sequence[str], variable: str, terms: Sequence[Term] | None
    ) -> Sequence[str]:
        """Adds the answers, and gives the agents that the links among them point at."""
        linked: Sequence[str] = ()
        fetch = partial(self._fetcher.statements, variable=variable, terms=terms)
        with self._fetcher.started(fetch, queries) as found:
            for name, statements in zip(queries, map(as_columns, found), strict=True):
                answers.add(name, statements)
                linked = statements[2] if name == "links" else linked
                self._progress.advance()
        return linked


class CatalogueReader:
    """`CorpusReader`, for a program that wants each record as an object."""

    def __init__(
        self, source: Source, profile: ProfileLike | None = None, progress: Progress = SILENT
    ) -> None:
        self._reader = CorpusReader(source, profile, progress)
        self.profile = self._reader.profile

    def whole(self) -> Catalogue:
        return self._reader.whole().as_catalogue()

    def for_documents(self, documents: Iterable[str]) -> Catalogue:
        return self._reader.for_documents(documents).as_catalogue()

    def for_authorities(self, authorities: Iterable[str]) -> Catalogue:
        return self._reader.for_authorities(authorities).as_catalogue()

    def for_name(self, name: str) -> Catalogue:
        return self._reader.for_names([name]).as_catalogue()

    def for_sample(self, limit: int) -> Catalogue:
        return self._reader.for_sample(limit).as_catalogue()

    def links(self, authorities: Iterable[str] | None = None) -> list[Link]:
        return self._reader.links(authorities)

    def authorities(self, iris: Iterable[str] | None = None) -> dict[str, Authority]:
        return dict(self._reader.authorities(iris).as_catalogue().authorities)

    def sample(self, limit: int) -> list[str]:
        return self._reader.sample(limit)


def _has_link(catalogue: Catalogue) -> bool:
    documents = catalogue.documents.values()
    return any(person.authority for document in documents for person in document.contributions)
