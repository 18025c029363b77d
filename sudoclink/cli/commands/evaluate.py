"""`sudoclink evaluate`: compare a run with a sample of checked links."""

import json as json_format
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from sudoclink.cli.options import DEFAULT_SOURCE, Location, SourceFlags
from sudoclink.cli.terminal import console, plain, tell
from sudoclink.errors import InputError

if TYPE_CHECKING:
    from sudoclink.evaluation import Evaluation

_MEANINGS = {
    "links": "links in the sample",
    "wrong": "of them wrong",
    "assessed": "of them in the findings",
    "average_precision": "average precision, from the lowest confidence up",
    "precision": "precision: invalid links that are wrong",
    "recall": "recall: wrong links that are invalid",
    "f1": "F1",
    "false_alarms": "right links that are invalid",
    "queue_share": "links that are invalid or doubtful",
    "queue_recall": "wrong links that are invalid or doubtful",
    "sure_precision": "precision at a confidence of 0.1 or less",
    "repairs_right": "caught links whose first repair is right",
    "missing_precision": "precision of missing links",
    "missing_recall": "recall of missing links",
    "merge_precision": "precision of merges",
    "merge_recall": "recall of merges",
    "b3_before": "B-cubed F1 of the catalogue as it is",
    "b3_after": "B-cubed F1 after the repairs and merges",
}


def command(
    findings: Location,
    sample: Path,
    /,
    *,
    json: bool = False,
    source: SourceFlags = DEFAULT_SOURCE,
) -> None:
    """Compare a run with a corrected sample: precision, recall, B-cubed and reliability.

    Parameters
    ----------
    findings
        The findings of a run with --all: an RDF file, a store folder or an endpoint.
    sample
        A CSV or TSV table with the columns subject, object and label (right, wrong or missing),
        and perhaps correct and person.
    json
        Print the figures as JSON.
    """
    from sudoclink.evaluation import evaluate, read_sample
    from sudoclink.findings import read_findings

    checked = read_sample(sample, source.encoding)
    result = evaluate(read_findings(findings, source.options(encoding=None)), checked)
    links, assessed = result.figures["links"] or 0, result.figures["assessed"] or 0
    if links and not assessed:
        raise InputError(
            f"{sample}: none of its links is in the findings. "
            "Check that both use the same IRIs, and that the run had --all."
        )
    if assessed < links:
        tell(
            f"sudoclink: warning: {links - assessed} links of the sample are not in the findings, "
            "and count as passed. For a true ranking and reliability table, run with --all."
        )
    if not json:
        _show(result)
        return
    rows = {
        "reliability": [band._asdict() for band in result.reliability],
        "criteria": [criterion._asdict() for criterion in result.criteria],
    }
    print(json_format.dumps({**result.figures, **rows}, indent=1))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3f}"
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else str(value)


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich.table import Table

    table = Table(box=None, pad_edge=False)
    for rank, heading in enumerate(headings):
        table.add_column(heading, justify="right" if rank else "left")
    for row in rows:
        table.add_row(*(plain(_cell(value)) for value in row))
    console().print()
    console().print(table)


def _show(result: "Evaluation") -> None:
    for name, value in result.figures.items():
        console().print(f"{_cell(value):>8}  {_MEANINGS[name]}")
    _table(
        ("confidence", "links", "mean confidence", "share right"),
        ((f"{low:.2f} to {high:.2f}", *rest) for low, high, *rest in result.reliability),
    )
    _table(
        ("criterion", "speaks for", "then right", "speaks against", "then wrong"), result.criteria
    )
