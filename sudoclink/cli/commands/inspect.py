"""`sudoclink inspect`: show what a source holds, as a profile reads it."""

from typing import TYPE_CHECKING

from sudoclink.cli.options import DEFAULT_SOURCE, SourceFlags, Sources
from sudoclink.cli.terminal import console, plain
from sudoclink.errors import InputError

if TYPE_CHECKING:
    from rich.table import Table

    from sudoclink.catalogue.survey import Fill, Survey

_COUNT_LABELS = (
    "links",
    "linked documents",
    "linked people and organisations",
    "unlinked names",
    "people described",
)


def command(
    sources: Sources,
    /,
    *,
    profile: str | None = None,
    sample: int = 5000,
    source: SourceFlags = DEFAULT_SOURCE,
) -> None:
    """Show a catalogue's profile, its counts, and how often each attribute is filled.

    Parameters
    ----------
    profile
        The name of a shipped profile, or the folder of your own. The default is to detect it.
    sample
        Read at most this many documents to measure the attributes. The counts are always whole.
    """
    from sudoclink.catalogue import load_profile
    from sudoclink.catalogue.survey import survey
    from sudoclink.cli.display import show_progress
    from sudoclink.store import open_source

    if sample < 1:
        raise InputError(f"--sample must be at least 1, not {sample}.")
    chosen = None if profile is None else load_profile(profile)
    with show_progress() as progress, open_source(sources, source.options(), progress) as opened:
        found = survey(opened, chosen, sample, progress)
    _show(found, detected=profile is None)


def _show(found: "Survey", detected: bool) -> None:
    out = console()
    if found.profile is None:
        out.print("Profile: none")
    else:
        how = ", detected" if detected else ""
        out.print(plain(f"Profile: {found.profile.name} ({found.profile.title}){how}"))
        out.print()
        for label, count in zip(_COUNT_LABELS, found.counts, strict=True):
            out.print(f"{count:>12,}  {label}")
    for kind, fills in (("documents", found.documents), ("authorities", found.authorities)):
        if fills:
            out.print()
            out.print(
                _table(f"{fills[0].total:,} {'sampled ' * found.is_sample}{kind}", fills, out.width)
            )
    if found.predicates:
        out.print("\nThe commonest predicates among the first 100,000 triples:")
    for predicate, count in found.predicates:
        out.print(plain(f"{count:>12,}  {predicate}"), soft_wrap=True)
    for advice in found.advice:
        out.print(f"\n{advice}")


def _table(heading: str, fills: "tuple[Fill, ...]", width: int) -> "Table":
    from rich.table import Table

    table = Table(box=None, pad_edge=False)
    table.add_column(heading, min_width=26, no_wrap=True)
    table.add_column("filled", justify="right", min_width=6)
    table.add_column("share", justify="right", min_width=5)
    table.add_column("example", no_wrap=True, overflow="ellipsis", max_width=max(8, width - 44))
    for attribute, filled, total, example in fills:
        table.add_row(attribute, f"{filled:,}", _share(filled, total), plain(example))
    return table


def _share(filled: int, total: int) -> str:
    """Never rounded to none or to all."""
    percent = round(100 * filled / total)
    return f"{min(max(percent, 1), 99) if 0 < filled < total else percent}%"
