"""What librarians decide about findings, kept as an RDF journal that later audits obey."""

from sudoclink.decisions.journal import Journal, open_journal
from sudoclink.decisions.model import Action, Decision, Undo
from sudoclink.decisions.reading import holds_decisions, read_decided, read_decisions
from sudoclink.decisions.standing import as_decided, standing

__all__ = [
    "Action",
    "Decision",
    "Journal",
    "Undo",
    "as_decided",
    "holds_decisions",
    "open_journal",
    "read_decided",
    "read_decisions",
    "standing",
]
