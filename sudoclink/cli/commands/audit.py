"""`sudoclink audit`: check document-to-authority links."""

from pathlib import Path
from typing import Annotated

from cyclopts import Group, Parameter

from sudoclink.cli.commands._audit_flags import DEFAULT_METHOD, DEFAULT_NAME, MethodFlags, NameFlags
from sudoclink.cli.options import DEFAULT_OUTPUT, DEFAULT_SOURCE, OutputFlags, SourceFlags, Sources
from sudoclink.cli.process import uncollected
from sudoclink.errors import InputError

_SWEEP = Parameter(group=Group("Large catalogues", sort_key=1.7))


def command(
    sources: Sources,
    /,
    *,
    name: str | None = None,
    authority: str | None = None,
    finding: NameFlags = DEFAULT_NAME,
    jobs: Annotated[int | None, _SWEEP] = None,
    scheduler: Annotated[str | None, _SWEEP] = None,
    checkpoint: Annotated[Path | None, _SWEEP] = None,
    output: OutputFlags = DEFAULT_OUTPUT,
    method: MethodFlags = DEFAULT_METHOD,
    source: SourceFlags = DEFAULT_SOURCE,
) -> int:
    """Find wrong, missing and duplicate links between documents and authorities.

    Parameters
    ----------
    name
        Audit only the namesakes of this name, such as "Harris, Sam".
    authority
        Audit only the authority with this IRI, and its namesakes.
    jobs
        The most worker processes. By default, one for each core.
    scheduler
        Do the work on a Dask cluster, such as tcp://10.0.0.5:8786.
    checkpoint
        Keep each block's findings in this file. A later run judges only the blocks that changed.
    """
    from sudoclink.auditing.resources import open_resources, prepare_for
    from sudoclink.cli.display import show_progress
    from sudoclink.cli.jobs import check_output, open_job

    options = method.options(
        name=name,
        authority=authority,
        **vars(finding),
        all=output.all,
        jobs=jobs,
        scheduler=scheduler,
        checkpoint=checkpoint,
        scratch=source.scratch,
    )
    check_output(output, sources)
    if checkpoint and output.output and checkpoint.resolve() == output.output.resolve():
        raise InputError(f"{checkpoint}: the checkpoint and the output must be two files.")
    decided = method.decided(sources, source)
    with show_progress() as progress, open_resources(options, progress) as resources:

        def while_loading() -> None:
            from sudoclink.auditing.auditor import read_shipped_files

            read_shipped_files()
            prepare_for(sources, options, resources.executor)

        with open_job(sources, source, output, while_loading) as job:
            from sudoclink.auditing import Auditor

            auditor = Auditor(job.source, options, job.progress, decided)
            return job.deliver(auditor.start(), uncollected(auditor.batches(resources), auditor))
