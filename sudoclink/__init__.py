"""Find, explain and repair wrong authority links and owl:sameAs links in RDF."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sudoclink.errors import SudoclinkError
from sudoclink.version import __version__

if TYPE_CHECKING:
    from sudoclink.auditing.api import audit
    from sudoclink.duplicates import find_duplicates
    from sudoclink.findings import Findings, Verdict, read_findings
    from sudoclink.identity import audit_identity

__all__ = [
    "Findings",
    "SudoclinkError",
    "Verdict",
    "__version__",
    "audit",
    "audit_identity",
    "find_duplicates",
    "read_findings",
]

_HOMES = {
    "audit": "auditing.api",
    "audit_identity": "identity",
    "find_duplicates": "duplicates",
    "Findings": "findings",
    "Verdict": "findings",
    "read_findings": "findings",
}


def __getattr__(name: str) -> Any:
    """Imports on first use, so that `--help` and the rdflib plugin stay light."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
