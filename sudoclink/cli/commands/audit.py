"""`sudoclink audit`: check document-to-authority links."""

from sudoclink.cli.commands._audit_flags import DEFAULT_METHOD, MethodFlags
from sudoclink.cli.options import DEFAULT_OUTPUT, DEFAULT_SOURCE, OutputFlags, SourceFlags, Sources


def command(
    sources: Sources,
    /,
    *,
    name: str | None = None,
    output: OutputFlags = DEFAULT_OUTPUT,
    method: MethodFlags = DEFAULT_METHOD,
    source: SourceFlags = DEFAULT_SOURCE,
) -> int:
    """Find wrong, missing and duplicate links between documents and authorities.

    Parameters
    ----------
    name
        Audit only the namesakes of this name, such as "Harris, Sam".
    """
    from sudoclink.auditing import Auditor
    from sudoclink.cli.jobs import open_job

    options = method.options(name=name, all=output.all)
    decided = method.decided(sources, source)
    with open_job(sources, source, output) as job:
        auditor = Auditor(job.source, options, job.progress, decided)
        return job.deliver(auditor.start(), auditor.batches())
