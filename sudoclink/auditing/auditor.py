"""An audit of an open source: the whole catalogue, or one name at a time."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from sudoclink.auditing.blocks import Blocked, make_blocks
from sudoclink.auditing.judging import joined, judge, tasks, unexamined
from sudoclink.auditing.options import AuditOptions
from sudoclink.auditing.sweep.means import Means, open_means
from sudoclink.auditing.sweep.running import sweep
from sudoclink.catalogue import detect_profile, load_profile, read_catalogue, sample_documents
from sudoclink.catalogue.model import Authority, Catalogue, ContextualEntity, Document
from sudoclink.catalogue.names import parse_name
from sudoclink.criteria import load_criteria
from sudoclink.errors import UnknownNameError
from sudoclink.findings import Batch, Run, start_run
from sudoclink.findings.decided import NOTHING_DECIDED, Decided
from sudoclink.progress import SILENT, Progress
from sudoclink.store import Source
from sudoclink.verdict.model import default_model, read_model
from sudoclink.verdict.rarity import Rarity
from sudoclink.verdict.settings import Settings

_SAMPLE_IN_MEMORY = 20_000
_SAMPLE_IN_STORE = 1000
_DEFAULTS = AuditOptions()


class NameAudit(NamedTuple):
    entities: tuple[ContextualEntity, ...]
    """The links and the unlinked names."""
    authorities: tuple[Authority, ...]
    batch: Batch
    """Every link is assessed."""


def make_settings(options: AuditOptions, decided: Decided = NOTHING_DECIDED) -> Settings:
    """Reads the criteria and the calibration, so that a fault in them shows before a long load."""
    return Settings(
        options.method,
        load_criteria(options.criteria, options.criteria_folders, options.tiers),
        options.semantics,
        options.repair,
        default_model() if options.calibration is None else read_model(Path(options.calibration)),
        decided,
        options.all,
    )


class Auditor:
    def __init__(
        self,
        source: Source,
        options: AuditOptions = _DEFAULTS,
        progress: Progress = SILENT,
        decided: Decided = NOTHING_DECIDED,
    ) -> None:
        self.source, self.options, self._progress = source, options, progress
        self.settings = make_settings(options, decided)
        chosen = options.profile
        self.profile = detect_profile(source) if chosen is None else load_profile(chosen)

    def start(self) -> Run:
        """The record of a run, with every setting that bears on its findings."""
        options, blocking = self.options, self.options.blocking
        settings = {
            "name": options.name,
            "profile": options.profile or self.profile.name,
            "method": options.method,
            "criteria": list(self.settings.criteria),
            "tiers": options.tiers,
            "semantics": options.semantics,
            "repair": options.repair,
            "calibration": options.calibration,
            "blocking": blocking.scheme,
            "block-cap": blocking.cap,
            "budget": blocking.budget,
        }
        return start_run("audit", self.source.description, settings)

    def batches(self, means: Means | None = None) -> Iterator[Batch]:
        """Without `means`, they are opened as the options say, and closed at the end."""
        if self.options.name is not None:
            yield from self._judge(*self._namesakes(self.options.name), self.settings)
            return
        with (
            open_means(self.options, self._progress)
            if means is None
            else nullcontext(means) as ready
        ):
            yield from sweep(
                self.source,
                self.profile,
                self.settings,
                self.options.blocking,
                ready,
                self._progress,
            )

    def audit_name(self, name: str, decided: Decided | None = None) -> NameAudit:
        """Without `decided`, the auditor's own decisions hold."""
        blocked, rarity = self._namesakes(name)
        settings = replace(self.settings, everything=True, decided=decided or self.settings.decided)
        blocks = [*blocked.blocks, *blocked.unexamined]
        return NameAudit(
            tuple(entity for block in blocks for entity in block.entities),
            tuple(authority for block in blocks for authority in block.authorities),
            joined(list(self._judge(blocked, rarity, settings))),
        )

    def _judge(self, blocked: Blocked, rarity: Rarity, settings: Settings) -> Iterator[Batch]:
        self._progress.stage("Judging links", sum(len(b.entities) for b in blocked.blocks))
        for task in tasks(blocked.blocks):
            yield judge(task, rarity, settings, blocked.separated)
            self._progress.advance(sum(len(block.entities) for block in task))
        for block in blocked.unexamined:
            yield unexamined(block, settings)

    @cached_property
    def _sample(self) -> tuple[dict[str, Document], Rarity]:
        in_memory = getattr(self.source, "in_memory", False)
        size = _SAMPLE_IN_MEMORY if in_memory else _SAMPLE_IN_STORE
        documents = sample_documents(self.source, self.profile, size)
        return {document.iri: document for document in documents}, Rarity.of(documents)

    def _namesakes(self, name: str) -> tuple[Blocked, Rarity]:
        """The blocks of one name. A sample of the catalogue tells which traits are common."""
        if (parsed := parse_name(name)) is None:
            raise UnknownNameError(f'{name!r} is not a name. Give one such as "Harris, Sam".')
        catalogue: Catalogue = read_catalogue(
            self.source, self.profile, name=name, progress=self._progress
        )
        blocked = make_blocks(catalogue, self.options.blocking, parsed)
        if not blocked.blocks and not blocked.unexamined:
            raise UnknownNameError(
                f"{', '.join(self.source.description)}: no document is linked to, or names, "
                f"an authority called {name!r}."
            )
        sampled, sample = self._sample
        own = Rarity.of(d for iri, d in catalogue.documents.items() if iri not in sampled)
        return blocked, Rarity.total([sample, own])
