"""The audit of document-to-authority links, from a source to its findings."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sudoclink.auditing.options import AuditOptions

if TYPE_CHECKING:
    from sudoclink.auditing.api import audit
    from sudoclink.auditing.auditor import Auditor, NameAudit

__all__ = ["AuditOptions", "Auditor", "NameAudit", "audit"]

_HEAVY = {"audit": "api", "Auditor": "auditor", "NameAudit": "auditor"}


def __getattr__(name: str) -> Any:
    """The command line reads the options without paying for numpy and Oxigraph."""
    if name not in _HEAVY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HEAVY[name]}"), name)
