"""`sudoclink institutions`: build institutions and their units from affiliation strings."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from sudoclink.cli.options import DEFAULT_SOURCE, LOCATION, SourceFlags
from sudoclink.cli.terminal import console, plain
from sudoclink.errors import InputError

if TYPE_CHECKING:
    from sudoclink.institutions import Institutions, Unit


def command(
    sources: Annotated[list[str], LOCATION, Parameter(name="SOURCE")],
    /,
    *,
    output: Annotated[Path | None, Parameter(alias="-o")] = None,
    known: Annotated[str | None, LOCATION] = None,
    column: str | None = None,
    profile: str | None = None,
    conflate: bool = True,
    top: int = 20,
    depth: int | None = None,
    source: SourceFlags = DEFAULT_SOURCE,
) -> None:
    """Build institutions and their units from affiliation strings and corporate names.

    Parameters
    ----------
    sources
        Catalogues (RDF files, folders, stores, endpoints), or lists: .txt with one string a line,
        .csv or .tsv. For a list on standard input, give - and --input-format txt or csv.
    output
        Write Organization Ontology RDF, in the format that the extension names, or a .csv table
        with a row for each string.
    known
        Link to this list of known institutions: a ROR data dump, a CSV file or RDF.
    column
        The column of a table that holds the strings. By default, affiliation or institution.
    profile
        The name of a shipped profile, or the folder of your own. The default is to detect it.
    conflate
        Take "Bonn, Anatomy" for "Bonn, Medicine, Anatomy" when nothing else could complete it.
    top
        How many institutions the tree shows, and how many units under each; 0 shows all.
    depth
        How many levels the tree shows; 1 shows institutions only. By default, all.
    """
    from sudoclink.cli.destinations import check_destination
    from sudoclink.cli.display import show_progress
    from sudoclink.findings.tables import BYTE_ORDER_MARK, csv_lines
    from sudoclink.institutions import export, find_institutions, read_known
    from sudoclink.store import atomic_output, check_output, write_rdf

    if not sources:
        raise InputError("Give at least one source: a catalogue, or a list of affiliations.")
    if top < 0 or (depth is not None and depth < 1):
        raise InputError("--top must be 0 or more, and --depth 1 or more.")
    as_table = output is not None and output.suffix.lower() == ".csv"
    if output is not None:
        if not as_table:
            check_output(output)
        check_destination(output, [*sources, *filter(None, [known])])
    reading = source.options()
    with show_progress() as progress:
        found = find_institutions(
            sources,
            read_known(known, reading, progress) if known else (),
            column=column,
            profile=profile,
            conflate=conflate,
            reading=reading,
            progress=progress,
        )
        if output and as_table:
            with atomic_output(output) as file:
                file.write(BYTE_ORDER_MARK + csv_lines(export.rows(found)))
        elif output:
            write_rdf(output, export.triples(found), export.PREFIXES)
    screen = console()
    lines = [*_tree(found, None, "", top or None, depth), "", *_totals(found, known is not None)]
    if output:
        lines.append(f"Written to {output}.")
    text = "\n".join(map(plain, lines))
    if screen.options.ascii_only:
        text = text.translate(str.maketrans("├└│─", "+`|-"))
    screen.out(text)


def _tree(
    found: "Institutions", parent: "Unit | None", indent: str, top: int | None, depth: int | None
) -> Iterator[str]:
    units = found.children(parent)
    shown = units[:top]
    for unit in shown:
        branch, stem = ("└─ ", "   ") if unit is units[-1] else ("├─ ", "│  ")
        if parent is None:
            branch = stem = ""
        link = f"  = {unit.known.identifier}" if unit.known else ""
        joint = "  (joint)" if len(unit.parents) > 1 else ""
        yield f"{indent}{branch}{unit.name}  [{found.mentions[unit.iri]:,}]{joint}{link}"
        if depth != 1:
            yield from _tree(found, unit, indent + stem, top, depth and depth - 1)
    if hidden := len(units) - len(shown):
        yield f"{indent}{'└─ ' if parent else ''}and {hidden:,} more (--top 0 shows all)"


def _totals(found: "Institutions", has_list: bool) -> Iterator[str]:
    institutions = found.children()
    unplaced = [text for text, units in found.placed.items() if not units]
    yield (
        f"Distinct strings: {len(found.placed):,}. Institutions: {len(institutions):,}. "
        f"Units: {len(found.units) - len(institutions):,}."
    )
    if has_list:
        linked = sum(unit.known is not None for unit in institutions)
        yield f"Linked to a known institution: {linked:,} of {len(institutions):,}."
    if unplaced:
        example = max(unplaced, key=found.counts.__getitem__)[:80]
        yield f'Strings that name no institution: {len(unplaced):,}, such as "{example}".'
