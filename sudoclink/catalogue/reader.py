"""Reads a catalogue through a profile: whole, for one name, or a few documents at a time."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from heapq import nsmallest
from operator import itemgetter

from sudoclink.catalogue.authorities import best_heading, build_authorities
from sudoclink.catalogue.columns import Column, Statement, collector_paused, identity, shuffled
from sudoclink.catalogue.contributors import Contributors, is_corporate_role, usual_forms
from sudoclink.catalogue.detection import detect_profile, has_link, no_link_error
from sudoclink.catalogue.documents import build_documents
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
        found = _named_subjects(self._fetcher.statements("links", "authority", iris))
        return sorted(set(map(Link._make, found)))

    def authorities(self, iris: Iterable[str] | None = None) -> dict[str, Authority]:
        """These authorities, or all the described people, without their documents."""
        wanted = None if iris is None else list(iris)
        columns = self._columns(
            AUTHORITY_ATTRIBUTES,
            "authority",
            None if wanted is None else self._fetcher.forms(wanted),
        )
        people = self._people(columns, {}, columns["person"] if wanted is None else wanted)
        return _by_iri(people)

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
            iris = usual_forms(map(itemgetter(0), names)) | usual_forms(map(itemgetter(0), links))
            people, contributors = self._contributors(links, names, iris, authorities, forms)
            del links, names
            columns = dict(document_columns)
            credited = (
                *columns["institution"],
                *(columns["title"].keys() & columns["date"].keys()),
            )
            for key in credited:
                if key not in iris and key not in people and not key.startswith("_:"):
                    iris[key] = (
                        columns["title"] if key in columns["title"] else columns["institution"]
                    ).form(key)
            ordered = dict(sorted(iris.items(), key=itemgetter(1)))
            built = build_documents(ordered, columns, contributors, self.profile.languages)
            self._progress.advance()
            return Catalogue(self.profile.name, built, _by_iri(people))

    def _links_and_names(self, documents: Sequence[Term] | None) -> Iterable[list[Statement]]:
        fetch = partial(self._fetcher.statements, variable="document", terms=documents)
        links, names = self._fetcher.each(fetch, ("links", "unlinked"))
        named = _named_subjects(links)
        if len(named) < len(links):
            blank = len({link[0] for link in links if link[0][0] == "_"})
            self._progress.warn(
                f"Documents without an IRI were left out, as no finding could name them: {blank}."
            )
        return named, _named_subjects(names)

    def _contributors(
        self,
        links: list[Statement],
        names: list[Statement],
        documents: Mapping[str, str],
        authorities: Iterable[str],
        forms: _Forms | None,
    ) -> tuple[dict[str, Authority], Contributors]:
        linked, authorities = usual_forms(map(itemgetter(2), links)), list(authorities)
        wanted = forms((*linked, *authorities)) if forms else None
        columns = self._columns(AUTHORITY_ATTRIBUTES, "authority", wanted)
        roles = self.profile.roles
        corporate = {
            role for role in set(map(itemgetter(1), links)) if is_corporate_role(role, roles)
        }
        for _, role, agent in links if corporate else ():
            if role in corporate and identity(agent) not in columns["person"]:
                columns["organisation"].setdefault(identity(agent), ())
        people = self._people(columns, linked, authorities if forms else columns["person"])
        organisations = {
            key: best_heading(
                form
                for name in ("heading", "name", "organisation")
                for form in columns[name].get(key, ())
            )
            for key in linked.keys() - people.keys()
        }
        contributors = Contributors(roles, documents)
        contributors.add_links(links, people, organisations)
        contributors.add_names(names)
        return people, contributors

    @staticmethod
    def _people(
        columns: Mapping[str, Column], linked: Mapping[str, str], others: Iterable[str]
    ) -> dict[str, Authority]:
        """The linked agents, and those of the others that are typed as people, by identity.

        One that was merged into another counts only while something links to it.
        """
        typed, merged, iris = columns["person"], columns["successor"], dict(linked)
        for key in map(identity, others):
            if key in typed and key not in iris and key not in merged and key[0] != "_":
                iris[key] = typed.form(key)
        for key in columns["organisation"]:
            iris.pop(key, None)
        return build_authorities(iris, columns)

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


def _named_subjects(statements: list[Statement]) -> list[Statement]:
    """No finding or repair could name a blank document."""
    return [statement for statement in statements if statement[0][0] != "_"]


def _by_iri(people: Mapping[str, Authority]) -> dict[str, Authority]:
    return dict(sorted(((person.iri, person) for person in people.values()), key=itemgetter(0)))


def _has_link(catalogue: Catalogue) -> bool:
    documents = catalogue.documents.values()
    return any(person.authority for document in documents for person in document.contributions)
