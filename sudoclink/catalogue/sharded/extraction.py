"""Runs each query of a profile once, on the whole source, and files its answer in shards."""

from pathlib import Path

from sudoclink.catalogue.assembly import blank_documents_warning, named_subjects
from sudoclink.catalogue.columns import Statement, collector_paused
from sudoclink.catalogue.fetching import Fetcher
from sudoclink.catalogue.profiles import AUTHORITY_ATTRIBUTES, DOCUMENT_ATTRIBUTES, Profile
from sudoclink.catalogue.sharded.shards import Shards
from sudoclink.catalogue.sharded.spool import Spool
from sudoclink.progress import Progress
from sudoclink.store import Source
from sudoclink.workers import Executor

ROWS_WORTH_A_POOL = 25_000
"""Of links or of titles."""
_SUBJECT, _PREDICATE, _OBJECT = range(3)


class Extraction:
    def __init__(
        self, source: Source, profile: Profile, spool: Spool, scratch: Path | None
    ) -> None:
        self._source, self.profile, self._scratch = source, profile, scratch
        self.agents, self.documents = Shards(spool), Shards(spool)
        self.links = self._titles = 0
        self.blank_documents: set[str] = set()
        self._is_abandoned = False

    def run(self, progress: Progress, executor: Executor) -> None:
        """The executor's workers start as soon as the catalogue proves large."""
        wanted = ("links", "unlinked", *AUTHORITY_ATTRIBUTES, *DOCUMENT_ATTRIBUTES)
        queries = [name for name in wanted if name in self.profile.queries]
        progress.stage("Reading the catalogue", len(queries))
        fetcher = Fetcher(self._source, self.profile)
        with collector_paused(), fetcher.started(self._file, queries) as done:
            try:
                for _ in done:
                    progress.advance()
                    if max(self.links, self._titles) >= ROWS_WORTH_A_POOL:
                        executor.prepare()
            finally:
                self._is_abandoned = True
        if self.blank_documents:
            progress.warn(blank_documents_warning(len(self.blank_documents)))

    def _file(self, name: str) -> None:
        for rows in self._source.statement_parts(self.profile.queries[name], self._scratch):
            if self._is_abandoned:
                return
            if name == "links":
                self._file_links(rows)
            elif name == "unlinked":
                self.documents.add(name, named_subjects(rows), (_SUBJECT, _PREDICATE, _OBJECT))
            else:
                if name == "title":
                    self._titles += len(rows)
                shards = self.agents if name in AUTHORITY_ATTRIBUTES else self.documents
                shards.add(name, rows, (_SUBJECT, _OBJECT))

    def _file_links(self, rows: list[Statement]) -> None:
        links = named_subjects(rows)
        if len(links) < len(rows):
            self.blank_documents.update(row[0] for row in rows if row[0][0] == "_")
        self.links += len(links)
        self.documents.add("links", links, (_SUBJECT, _PREDICATE, _OBJECT))
        roles = list({link[1:]: link for link in links}.values())
        self.agents.add("links", roles, (_OBJECT, _PREDICATE))
