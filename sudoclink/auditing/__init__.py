"""The audit of document-to-authority links, from a source to its findings."""

from typing import TYPE_CHECKING, Any

from sudoclink.auditing.options import AuditOptions
from sudoclink.lazy import load_export

if TYPE_CHECKING:
    from sudoclink.auditing.api import audit
    from sudoclink.auditing.auditor import Auditor, NameAudit

__all__ = ["AuditOptions", "Auditor", "NameAudit", "audit"]

_HEAVY = {"audit": "api", "Auditor": "auditor", "NameAudit": "auditor"}


def __getattr__(name: str) -> Any:
    """The command line reads the options without paying for numpy and Oxigraph."""
    return load_export(__name__, _HEAVY, name)
