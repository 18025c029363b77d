"""An audit of an open source. The whole catalogue, a name and a document all take this route."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sudoclink.auditing.cache import cache_entry
from sudoclink.auditing.calibrations import model_for
from sudoclink.auditing.embeddings import Encoder, require_library
from sudoclink.auditing.habits import described, with_habits
from sudoclink.auditing.options import AuditOptions
from sudoclink.auditing.reading import Reading, Remembering
from sudoclink.auditing.resources import Resources, open_resources
from sudoclink.auditing.tasks import Task, plan, run
from sudoclink.blocking.blocks import make_blocks
from sudoclink.catalogue import detect_profile, load_profile
from sudoclink.catalogue.columns import collector_paused
from sudoclink.catalogue.corpus import Corpus, rows_of
from sudoclink.catalogue.detection import has_link, no_link_error
from sudoclink.catalogue.model import Authority, ContextualEntity
from sudoclink.catalogue.profiles import shipped_profiles
from sudoclink.catalogue.reader import CorpusReader
from sudoclink.catalogue.unread import unread_warnings
from sudoclink.checks.declarations import changes, load_checks
from sudoclink.checks.running import checked
from sudoclink.criteria import load_criteria
from sudoclink.errors import UnknownNameError
from sudoclink.findings import Batch, Run, start_run
from sudoclink.findings.decided import NOTHING_DECIDED, Decided
from sudoclink.findings.places import with_origin, with_places
from sudoclink.findings.views import joined_batches
from sudoclink.memory import return_free_memory
from sudoclink.progress import SILENT, Progress
from sudoclink.signals.facts import alerts_by_entity
from sudoclink.signals.rarity import Titles, Traits
from sudoclink.signals.registry import Signals
from sudoclink.store import Source
from sudoclink.text.names import parse_name
from sudoclink.verdict.judging import Focus
from sudoclink.verdict.notices import notices
from sudoclink.verdict.settings import Settings
from sudoclink.workers import IN_PROCESS, Executor

SAMPLE = 1000
"""How many documents of an endpoint tell how common a trait is, when one name is audited."""
_MOST_NAMES = 8
_FEWEST_FOR_A_RATE = 1000
_DEFAULTS = AuditOptions()


class _NameFindings(NamedTuple):
    entities: tuple[ContextualEntity, ...]
    """The links and the unlinked names."""
    authorities: tuple[Authority, ...]
    batch: Batch
    """Every link is assessed."""


class NameAudit(_NameFindings):
    """It unpacks into its three fields."""

    works: tuple[int, ...] = ()
    """By entity: the label of its work, which its other editions share."""


def make_settings(options: AuditOptions, decided: Decided = NOTHING_DECIDED) -> Settings:
    """Reads the criteria and the calibration, so that a fault in them shows before a long load."""
    criteria = load_criteria(options.criteria, options.criteria_folders, options.tiers)
    if options.embeddings is not None:
        require_library()
    signals = Signals.of(criteria, options.embeddings is not None)
    model = model_for(signals, None if options.calibration is None else Path(options.calibration))
    method, semantics, repair = options.method, options.semantics, options.repair
    return Settings(method, criteria, semantics, repair, signals, model, decided, options.all)


def read_shipped_files() -> None:
    """They are read once in a process, which is best done while it waits for something else."""
    model_for(Signals.of(load_criteria()))
    load_checks()
    for name in shipped_profiles():
        load_profile(name)


class Auditor:
    def __init__(
        self,
        source: Source,
        options: AuditOptions = _DEFAULTS,
        progress: Progress = SILENT,
        decided: Decided = NOTHING_DECIDED,
    ) -> None:
        self.source, self.options = source, options
        self._progress = progress = Remembering(progress)
        self.settings = make_settings(options, decided)
        self.checks = load_checks(options.checks, options.check_folders)
        chosen = options.profile
        self.profile = detect_profile(source) if chosen is None else load_profile(chosen)
        self._reader = CorpusReader(source, self.profile, progress, options.scan_names)
        self._reading: Reading | None = None
        self._audited: Task | None = None
        """It is freed with the auditor, which a command that is about to end can spare itself."""
        self._sample: Corpus | None = None
        self._encoder = (
            None
            if options.embeddings is None
            else Encoder(options.embeddings, progress, options.calibration is not None)
        )
        for warning in options.warnings():
            progress.warn(warning)

    def start(self) -> Run:
        """The record of a run, with every setting that bears on its findings."""
        options, blocking = self.options, self.options.blocking
        is_estimate = not options.is_whole and self._estimates_rarity
        settings = {
            "name": options.name,
            "authority": options.authority,
            "profile": options.profile or self.profile.name,
            "method": options.method,
            "criteria": list(self.settings.criteria),
            "checks": changes(self.checks) or None,
            "tiers": options.tiers,
            "semantics": options.semantics,
            "repair": options.repair,
            "calibration": options.calibration,
            "embeddings": options.embeddings,
            "blocking": blocking.scheme,
            "block-cap": blocking.cap,
            "budget": blocking.budget,
            "rarity": f"estimated from at most {SAMPLE} documents" if is_estimate else None,
        }
        return with_origin(start_run("audit", self.source.description, settings), self.source)

    def batches(self, means: Resources | None = None) -> Iterator[Batch]:
        """Without `means`, the workers and the checkpoint are opened as the options say."""
        options, progress = self.options, self._progress
        with open_resources(options, progress) if means is None else nullcontext(means) as ready:
            if options.name is not None:
                task = self._named(options.name, reread=True)
            elif options.authority is not None:
                task = self._of_authority(options.authority.strip().strip("<>"))
            else:
                task = self._audited = self.whole(ready.executor.prepare, ready.executor)
                self.source.rest()
                is_large = len(task.blocks.credits) >= _FEWEST_FOR_A_RATE
                if is_large and options.method == "statistical":
                    progress.note(described(task.blocks, task.traits.habits.offsets))
            yield from with_places(run(task, ready, progress), self.source, options.all)
            yield from notices(task.blocks.corpus.authorities, task.focus)

    def audit_name(
        self, name: str, decided: Decided | None = None, *, reread: bool = True
    ) -> NameAudit:
        """Without `decided`, the auditor's own decisions hold.

        Without `reread`, a local source is taken to be as it was at the last call.
        """
        settings = replace(self.settings, everything=True, decided=decided or self.settings.decided)
        entities: list[ContextualEntity] = []
        authorities: list[Authority] = []
        works: list[int] = []
        named = self._named(name, reread)
        batches = notices(named.blocks.corpus.authorities, named.focus)
        for task in plan(named._replace(settings=settings)):
            found = task.judged()
            wanted = np.flatnonzero(found.is_wanted)
            works += (found.dossier.structure.work[wanted] + max(works, default=-1) + 1).tolist()
            entities += map(found.dossier.entities.row, wanted.tolist())
            authorities += (
                one for one in found.dossier.authorities if task.focus.covers(one.names)
            )
            batches += with_places(found.batches, self.source)
        audited = NameAudit(tuple(entities), tuple(authorities), joined_batches(batches))
        audited.works = tuple(works)
        return audited

    def whole(
        self, when_large: Callable[[], None] = lambda: None, executor: Executor = IN_PROCESS
    ) -> Task:
        """Reads the catalogue, and cuts it into blocks."""
        corpus = self._reader.whole(
            Path(self.options.scratch) if self.options.scratch else None, when_large
        )
        if not (corpus.credit_authority >= 0).any() and not has_link(self.source, self.profile):
            raise no_link_error(self.source, f"it was read with the profile {self.profile.name}")
        return_free_memory()
        task = self._blocked(corpus, executor)
        if self.options.method == "statistical":
            task = task._replace(traits=with_habits(task.blocks, task.traits))
        return_free_memory()
        return task

    def around(
        self,
        names: Sequence[str],
        document: str = "",
        reread: bool = True,
        known: Sequence[str] = (),
    ) -> Task:
        """The blocks that hold these names, as the whole audit has them.

        An endpoint is asked only for the names, the `known` authorities, and a sample.
        """
        focus = Focus(tuple(filter(None, map(parse_name, names))), document)
        if self.source.is_remote:
            task = self._fetched([name for name in names if parse_name(name)], known, focus)
            blocks, traits = task.blocks, self._estimated(task)
        else:
            if reread or self._reading is None:
                self._reading = self._read()
            blocks, traits = self._reading.near(focus), self._reading.traits
        return Task(blocks.take(focus.blocks(blocks)), traits, self.settings, focus, self._encoder)

    def _fetched(self, names: list[str], known: Sequence[str], focus: Focus) -> Task:
        """Someone else who signs one of the documents may have a record that was not asked for."""
        task = self._blocked(self._reader.for_names(names, known))
        is_wanted = focus.entities(task.blocks)
        alerts = (
            a for entity, own in alerts_by_entity(task.blocks) if is_wanted[entity] for a in own
        )
        signers = sorted({a.name for a in alerts if not a.instead and parse_name(a.name)})
        if len(signers) > _MOST_NAMES:
            self._progress.warn(
                f"{len(signers)} other people sign these documents. "
                f"Only the records of the first {_MOST_NAMES} are looked for."
            )
        if not signers:
            return task
        return self._blocked(self._reader.for_names(names + signers[:_MOST_NAMES], known))

    def _read(self) -> Reading:
        """From the cache, if the source is as it was when it was last read in this way."""
        entry = None
        if self.options.cache:
            entry = cache_entry(
                self.source, self.profile, self.options.blocking, self.checks, self.options.method
            )
        if entry and (kept := entry.recall()):
            for warning in kept.warnings:
                self._progress.warn(warning)
            return kept
        first = len(self._progress.warnings)
        whole = self.whole()
        reading = Reading.of(whole.blocks, whole.traits, self._progress.warnings[first:])
        if entry:
            entry.keep(reading, self._progress)
        return reading

    def _of_authority(self, iri: str) -> Task:
        where, names = ", ".join(self.source.description), self._reader.names_of(iri)
        if not names:
            raise UnknownNameError(f"{where}: no authority <{iri}> has a name here.")
        if self.source.is_remote and len(names) > _MOST_NAMES:
            self._progress.warn(
                f"<{iri}> has {len(names)} names. The first {_MOST_NAMES} are looked for."
            )
            del names[_MOST_NAMES:]
        task = self.around(names, known=[iri])
        if not len(task.blocks):
            raise UnknownNameError(f"{where}: no document is linked to <{iri}> or to a namesake.")
        return task

    def _named(self, name: str, reread: bool) -> Task:
        if parse_name(name) is None:
            raise UnknownNameError(f'{name!r} is not a name. Give one such as "Harris, Sam".')
        task = self.around([name], reread=reread)
        if not len(task.blocks):
            raise UnknownNameError(
                f"{', '.join(self.source.description)}: no document is linked to, or names, "
                f"an authority called {name!r}."
            )
        return task

    @collector_paused()
    def _blocked(self, corpus: Corpus, executor: Executor = IN_PROCESS) -> Task:
        titles = executor.aside(Titles.of, corpus.documents.column("title"))
        for warning in unread_warnings(
            self.source, self.profile, corpus.documents, corpus.authorities
        ):
            self._progress.warn(warning)
        corpus = checked(corpus, self.checks)
        self._progress.stage("Grouping namesakes")
        blocks = make_blocks(corpus, self.options.blocking)
        return Task(blocks, Traits.of(corpus, titles), self.settings, encoder=self._encoder)

    @property
    def _estimates_rarity(self) -> bool:
        return self.source.is_remote and self.options.method == "statistical"

    def _estimated(self, task: Task) -> Traits:
        if not self._estimates_rarity:
            return task.traits
        if self._sample is None:
            self._sample = self._reader.for_sample(SAMPLE)
            self._progress.warn(
                "How rare each word or name is was estimated from a sample of the endpoint "
                f"({len(self._sample.documents):,} documents), so the whole audit may differ."
            )
        sampled = self._sample.documents
        counted = rows_of(sampled, task.blocks.corpus.documents.column("iri"))
        others = sampled.take(np.setdiff1d(np.arange(len(sampled)), list(counted)))
        return task.traits.counted_in(
            task.traits, Traits.of(replace(self._sample, documents=others))
        )
