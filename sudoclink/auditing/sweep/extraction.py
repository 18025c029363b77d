"""Runs each query of a profile once, on the whole source, and files its answer in shards."""

from sudoclink.auditing.sweep.means import Means
from sudoclink.auditing.sweep.shards import Shards
from sudoclink.auditing.sweep.spool import Spool
from sudoclink.catalogue.assembly import blank_documents_warning, named_subjects
from sudoclink.catalogue.columns import Statement, collector_paused
from sudoclink.catalogue.detection import no_link_error
from sudoclink.catalogue.fetching import Fetcher
from sudoclink.catalogue.profiles import AUTHORITY_ATTRIBUTES, DOCUMENT_ATTRIBUTES, Profile
from sudoclink.progress import Progress
from sudoclink.store import Source

LINKS_WORTH_A_POOL = 25_000
_SUBJECT, _PREDICATE, _OBJECT = range(3)


class Extraction:
    def __init__(self, source: Source, profile: Profile, spool: Spool, means: Means) -> None:
        self._source, self._profile, self._means = source, profile, means
        self.agents, self.documents = Shards(spool), Shards(spool)
        self._links = 0
        self._blank_documents: set[str] = set()
        self._is_abandoned = False

    def run(self, progress: Progress) -> None:
        wanted = ("links", "unlinked", *AUTHORITY_ATTRIBUTES, *DOCUMENT_ATTRIBUTES)
        queries = [name for name in wanted if name in self._profile.queries]
        progress.stage("Reading the catalogue", len(queries))
        fetcher = Fetcher(self._source, self._profile)
        with collector_paused(), fetcher.started(self._file, queries) as done:
            try:
                for _ in done:
                    progress.advance()
                    if self._links >= LINKS_WORTH_A_POOL:
                        self._means.executor.prepare()
            finally:
                self._is_abandoned = True
        if self._blank_documents:
            progress.warn(blank_documents_warning(len(self._blank_documents)))
        elif not self._links:
            raise no_link_error(self._source, f"it was read with the profile {self._profile.name}")

    def _file(self, name: str) -> None:
        for rows in self._source.statement_parts(self._profile.queries[name], self._means.scratch):
            if self._is_abandoned:
                return
            if name == "links":
                self._file_links(rows)
            elif name == "unlinked":
                self.documents.add(name, named_subjects(rows), (_SUBJECT, _PREDICATE, _OBJECT))
            else:
                shards = self.agents if name in AUTHORITY_ATTRIBUTES else self.documents
                shards.add(name, rows, (_SUBJECT, _OBJECT))

    def _file_links(self, rows: list[Statement]) -> None:
        links = named_subjects(rows)
        if len(links) < len(rows):
            self._blank_documents.update(row[0] for row in rows if row[0][0] == "_")
        self._links += len(links)
        self.documents.add("links", links, (_SUBJECT, _PREDICATE, _OBJECT))
        roles = list({link[1:]: link for link in links}.values())
        self.agents.add("links", roles, (_OBJECT, _PREDICATE))
