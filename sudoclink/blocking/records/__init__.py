"""Verification: whether two records describe one document. Plain Python, with no arrays."""

from sudoclink.blocking.records.screening import duplicate_groups

__all__ = ["duplicate_groups"]
