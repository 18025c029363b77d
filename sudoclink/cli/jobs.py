"""What audit, sameas and duplicates share: open the sources, then deliver the findings."""

import sys
import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import GeneratorType

from sudoclink.cli.destinations import check_destination
from sudoclink.cli.display import show_progress
from sudoclink.cli.options import DEFAULT_OUTPUT, DEFAULT_SOURCE, OutputFlags, SourceFlags
from sudoclink.cli.process import OWNS_PROCESS, abandon
from sudoclink.cli.summary import Summary
from sudoclink.cli.terminal import console, discard, plain
from sudoclink.errors import InputError
from sudoclink.findings import Batch, Findings, Run, writing
from sudoclink.findings.baseline import against
from sudoclink.findings.encoding import Encoder
from sudoclink.findings.runs import Recording
from sudoclink.findings.syntax import NTriples, is_iri
from sudoclink.findings.views import only_flagged
from sudoclink.progress import Progress
from sudoclink.store import Source, Target, open_source, open_target

INVALID_LINKS_FOUND = 1


@dataclass(frozen=True)
class Job:
    """Open sources, a progress display, and somewhere that the findings can go."""

    source: Source
    progress: Progress
    output: OutputFlags = DEFAULT_OUTPUT
    target: Target | None = None
    scratch: Path | None = None
    baseline: Findings | None = None

    def deliver(self, run: Run, batches: Iterable[Batch]) -> int:
        if self.baseline is not None:
            run, batches = against(self.baseline, run, batches, self.progress)
        return deliver(run, batches, self.output, self.target, self.scratch)


@contextmanager
def open_job(
    sources: Sequence[str],
    source: SourceFlags = DEFAULT_SOURCE,
    output: OutputFlags = DEFAULT_OUTPUT,
    meanwhile: Callable[[], None] = lambda: None,
) -> Iterator[Job]:
    """Check the destinations, and only then open the sources."""
    if not sources:
        raise InputError("Give at least one source: a file, a folder, or the URL of an endpoint.")
    options = source.options()
    check_output(output, sources)
    with ExitStack() as stack:
        progress = stack.enter_context(show_progress())
        target, baseline = None, baseline_of(output, sources, source, progress)
        if output.into is not None:
            target = stack.enter_context(open_target(list(sources), options))
            target.check_replaceable(output.into)
        opened = open_source(list(sources), options, progress, meanwhile)
        if opened.in_memory and OWNS_PROCESS.get():
            stack.callback(abandon, opened)
        else:
            stack.enter_context(opened)
        yield Job(opened, progress, output, target, source.scratch, baseline)


def baseline_of(
    output: OutputFlags, sources: Sequence[str], source: SourceFlags, progress: Progress
) -> Findings | None:
    if output.baseline is None:
        return None
    from sudoclink.cli.baselines import read_baseline

    return read_baseline(output.baseline, sources, source.options(), progress)


def check_output(output: OutputFlags, sources: Sequence[str]) -> None:
    if output.top < 0:
        raise InputError(f"--top must be 0 or more, not {output.top}.")
    if output.output is not None:
        check_destination(output.output, sources)
        writing.check_format(output.output)
    if output.into is not None and not is_iri(output.into):
        raise InputError(
            f"--into takes the IRI of a graph, such as urn:example:findings, not `{output.into}`."
        )


def deliver(
    run: Run,
    batches: Iterable[Batch],
    output: OutputFlags = DEFAULT_OUTPUT,
    target: Target | None = None,
    scratch: Path | None = None,
) -> int:
    """Stream the batches to their destinations, print the summary, and give the exit status."""
    recording = Recording(run, batches)
    summary = Summary(output.top)
    destinations = []
    with ExitStack() as stack:
        progress = stack.enter_context(show_progress())
        if isinstance(batches, GeneratorType):
            stack.enter_context(closing(batches))  # After a failure, its workers end at once.
        stream = _selected(recording, summary, output.all)
        if output.into is not None:
            if target is None:
                raise InputError("--into needs an Oxigraph store folder or a SPARQL endpoint.")
            stream = _also_stored(stream, recording, target, output.into, scratch, progress)
            destinations.append(f"the graph <{output.into}>")
        if output.output is None:
            deque(stream, maxlen=0)
        else:
            writing.write_batches(output.output, stream, lambda: recording.run)
            destinations.append(str(output.output))
        progress.pause()
    print_summary(summary, recording.run, destinations)
    counts = recording.run.counts
    return (
        INVALID_LINKS_FOUND if output.check and counts.get("new-invalid", counts["invalid"]) else 0
    )


def print_summary(summary: Summary, run: Run, destinations: Sequence[str] = ()) -> None:
    try:
        summary.show(run, console(), destinations)
        sys.stdout.flush()
    except BrokenPipeError:
        discard(sys.stdout.fileno())  # The run is complete, whoever stopped reading.


def print_notes(notes: Sequence[str]) -> None:
    """Paragraphs that end the summary."""
    try:
        for note in notes:
            print("", *map(plain, note.split("\n")), sep="\n", flush=True)
    except BrokenPipeError:
        discard(sys.stdout.fileno())


def _selected(batches: Iterable[Batch], summary: Summary, everything: bool) -> Iterator[Batch]:
    for batch in batches:
        kept = batch if everything else only_flagged(batch)
        summary.add(kept)
        yield kept


def _also_stored(
    batches: Iterable[Batch],
    recording: Recording,
    target: Target,
    graph: str,
    scratch: Path | None,
    progress: Progress,
) -> Iterator[Batch]:
    """Passes the batches on, and after the last one replaces the graph.

    They wait in a temporary file, so that the store does not change while the job reads it,
    and an output file takes its place only once the graph has.
    """
    encoder = Encoder(recording.run, NTriples())
    with tempfile.TemporaryFile(dir=scratch) as spool:
        spool.write(encoder.opening())
        for batch in batches:
            spool.writelines(encoder.batch(batch))
            yield batch
        spool.write(encoder.closing(recording.run))
        spool.seek(0)
        target.replace_graph(graph, writing.parsed(spool), progress)
