"""Adding the decisions of an edited CSV export to a journal."""

from os import PathLike

from sudoclink.decisions.journal import Journal
from sudoclink.decisions.model import Decision
from sudoclink.decisions.sheets import read_sheet
from sudoclink.decisions.standing import standing


def import_sheet(
    path: str | PathLike[str],
    journal: Journal,
    reviewer: str | None = None,
    encoding: str | None = None,
) -> tuple[int, int]:
    """How many decisions were added, and how many already stood. A table may be imported twice."""
    typed = read_sheet(path, encoding, reviewer)
    in_force = set(map(_substance, standing(journal.entries())))
    fresh = [decision for decision in typed if _substance(decision) not in in_force]
    journal.record(fresh, reviewer or "")
    return len(fresh), len(typed) - len(fresh)


def _substance(decision: Decision) -> tuple[object, ...]:
    return decision.action, decision.link, decision.replacement, decision.heading, decision.note
