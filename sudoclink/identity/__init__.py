"""Audit identity links: `owl:sameAs`, or any predicate that says two resources are one thing."""

from typing import TYPE_CHECKING

from sudoclink.lazy import load_export

if TYPE_CHECKING:
    from sudoclink.identity.auditing import audit_identity
    from sudoclink.identity.linksets import read_linkset, write_sssom
    from sudoclink.identity.options import IdentityOptions

__all__ = ["IdentityOptions", "audit_identity", "read_linkset", "write_sssom"]

# Loaded on demand, so that link keys and the review page do not pay for the audit's imports.
_HOMES = dict(zip(__all__, ("options", "auditing", "linksets", "linksets"), strict=True))


def __getattr__(name: str) -> object:
    return load_export(__name__, _HOMES, name)
