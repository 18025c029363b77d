"""`sudoclink html-report`: one self-contained page about a run."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from sudoclink.cli.options import DEFAULT_SOURCE, LOCATION, Location, SourceFlags
from sudoclink.cli.terminal import plain
from sudoclink.errors import InputError


def command(
    findings: Annotated[list[str], LOCATION, Parameter(name="FINDINGS")],
    /,
    *,
    output: Annotated[Path, Parameter(alias="-o")] = Path("report.html"),
    decisions: tuple[Location, ...] = (),
    language: Literal["en", "fr"] = "en",
    limit: int = 500,
    source: SourceFlags = DEFAULT_SOURCE,
) -> None:
    """Write a run's findings as one HTML file, to send to a colleague.

    Parameters
    ----------
    findings
        A file of findings, or the store or endpoint that holds them.
    output
        The file to write.
    decisions
        Show the decisions in this file or named graph beside their findings; may be repeated.
    language
        The language of the report.
    limit
        The most findings of each kind to list, the most likely first. The counts are always whole.
    """
    from sudoclink.cli.destinations import check_destination
    from sudoclink.cli.display import show_progress
    from sudoclink.decisions import read_decisions
    from sudoclink.findings import read_findings
    from sudoclink.review.report import write_report

    if limit < 1:
        raise InputError(f"--limit must be at least 1, not {limit}.")
    if output.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{output}: the name of the report must end in .html.")
    check_destination(output, findings)
    options = source.options()
    decided = read_decisions(decisions, findings, options)
    with show_progress() as progress:
        found = read_findings(findings, options, progress)
    write_report(output, found, decided, language=language, limit=limit)
    print(plain(f"Wrote {output}."))
