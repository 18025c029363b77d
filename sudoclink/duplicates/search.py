"""The whole job: read the records, block them, verify the pairs, and hand over the proposals."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from sudoclink.arrays import Ints, Pairs, batches, ints
from sudoclink.blocking.arrays import components, distinct_pairs, join_pairs
from sudoclink.blocking.records.context import title_context
from sudoclink.blocking.records.record import parse_record
from sudoclink.blocking.records.verification import Pair, Verification
from sudoclink.catalogue import read_catalogue
from sudoclink.duplicates.aliases import learn_aliases
from sudoclink.duplicates.candidates import candidate_pairs
from sudoclink.duplicates.merges import Known, merges
from sudoclink.duplicates.options import DEFAULT_OPTIONS, MEMORY_TRIPLES, DuplicateOptions
from sudoclink.duplicates.proposals import label, proposal
from sudoclink.errors import InputError
from sudoclink.findings import Batch, Findings, start_run
from sudoclink.findings.decided import NOTHING_DECIDED, Decided
from sudoclink.namespaces import DCT, OWL, SAME_AS
from sudoclink.progress import SILENT, Progress
from sudoclink.resources import QUERIES
from sudoclink.store import Query, Source, SourceLike, SourceOptions, open_source

_PAIRS_IN_A_BATCH = 5_000
_DIFFERENT_FROM = OWL + "differentFrom"
_REPLACED_BY = DCT + "isReplacedBy"


def find_duplicates(
    source: SourceLike,
    *,
    decided: Decided = NOTHING_DECIDED,
    progress: Progress = SILENT,
    **options: Any,
) -> Findings:
    """Propose a merge for each duplicate record. `options` are those of `DuplicateOptions`."""
    chosen = DuplicateOptions(**options)
    opened = open_source(source, SourceOptions(memory_triples=MEMORY_TRIPLES), progress)
    try:
        search = DuplicateSearch(opened, chosen, decided, progress)
        return Findings.collect(search.run, search.batches())
    finally:
        if opened is not source:
            opened.close()


class DuplicateSearch:
    """Reads and blocks a catalogue at once. Keep the source open while reading `batches()`."""

    def __init__(
        self,
        source: Source,
        options: DuplicateOptions = DEFAULT_OPTIONS,
        decided: Decided = NOTHING_DECIDED,
        progress: Progress = SILENT,
    ) -> None:
        catalogue = read_catalogue(source, options.profile, require_links=False, progress=progress)
        if not catalogue.documents:
            raise InputError(
                f"{', '.join(source.description)}: the profile {catalogue.profile} finds no "
                "record with an IRI. `sudoclink inspect` shows what the source holds."
            )
        self._source, self._options, self._progress = source, options, progress
        self._authorities = catalogue.authorities
        self._documents = list(catalogue.documents.values())
        self._accepted = self._numbered(decided.confirmed, SAME_AS)
        self._rejected = self._numbered(decided.refuted, SAME_AS)
        found = candidate_pairs(self._documents, options.window, progress)
        self._aliases = learn_aliases(self._documents, found.pairs)
        accepted = np.sort(ints(sorted(self._accepted)).reshape(-1, 2))
        self._pairs = distinct_pairs(*join_pairs([found.pairs, (accepted[:, 0], accepted[:, 1])]))
        counts = {
            "records": len(self._documents),
            "compared-pairs": len(self._pairs[0]),
            "crowded-records": found.crowded,
            "untitled-records": sum(not document.title for document in self._documents),
        }
        self._warn(found.crowded, counts["untitled-records"])
        settings = {
            "profile": catalogue.profile,
            "min-confidence": options.min_confidence,
            "window": options.window,
        }
        self.run = replace(start_run("duplicates", source.description, settings), counts=counts)

    def batches(self) -> Iterator[Batch]:
        """Records that candidate pairs connect are always in one batch."""
        self._progress.stage("Verifying pairs of records", len(self._pairs[0]))
        for first, second in _connected_batches(len(self._documents), self._pairs):
            yield self._verified(first, second)
            self._progress.advance(len(first))

    def _verified(self, first: Ints, second: Ints) -> Batch:
        involved = set(np.r_[first, second].tolist())
        iris = [self._documents[number].iri for number in involved]
        stated = set(self._source.statements(_stated_query(), {"record": iris}))
        replaced = (s for s, p, o in stated if p == _REPLACED_BY and (s, SAME_AS, o) in stated)
        involved.difference_update(map(self._number, replaced))

        def among(pairs: Iterable[Pair]) -> list[Pair]:
            return sorted(filter(involved.issuperset, pairs))

        records = {n: parse_record(self._documents[n], self._authorities) for n in sorted(involved)}
        context = replace(title_context(records.values()), aliases=self._aliases)
        known = Known(
            among(self._numbered(stated, SAME_AS)),
            among(self._accepted),
            among(self._numbered(stated, _DIFFERENT_FROM) | self._rejected),
        )
        pairs = among(zip(first.tolist(), second.tolist(), strict=True))
        least = self._options.min_confidence
        found = list(merges(Verification(records, context), pairs, known, least))
        named = (self._documents[number] for merge in found for number in merge.pair)
        return Batch(
            proposals=tuple(proposal(merge, self._documents) for merge in found),
            labels={document.iri: label(document) for document in named},
        )

    def _numbered(self, triples: Iterable[tuple[str, str, str]], predicate: str) -> set[Pair]:
        """The ends of the triples with this predicate that join two of the records."""
        ends = ((self._number(s), self._number(o)) for s, p, o in triples if p == predicate)
        return {(a, b) for a, b in ends if a is not None and b is not None and a != b}

    def _number(self, iri: str) -> int | None:
        place = bisect_left(self._documents, iri, key=lambda document: document.iri)
        return place if place < len(self._documents) and self._documents[place].iri == iri else None

    def _warn(self, crowded: int, untitled: int) -> None:
        if crowded:
            self._progress.warn(
                f"Records in blocks so large that each was compared only with the "
                f"{self._options.window} next in order of title and year: {crowded:,}. "
                "A larger --window compares more."
            )
        if untitled:
            self._progress.warn(
                f"Records without a title, which were compared only by ISBN or DOI: {untitled:,}."
            )


@cache
def _stated_query() -> Query:
    return Query.from_file(QUERIES / "duplicates" / "stated.rq")


def _connected_batches(size: int, pairs: Pairs) -> Iterator[Pairs]:
    component = components(size, *pairs)[pairs[0]]
    order = np.argsort(component, kind="stable")
    counts = ints(np.unique(component, return_counts=True)[1])
    bounds = np.r_[0, np.cumsum(counts)]
    for part in batches(counts, _PAIRS_IN_A_BATCH):
        chosen = order[bounds[part.start] : bounds[part.stop]]
        yield pairs[0][chosen], pairs[1][chosen]
