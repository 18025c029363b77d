"""Institutions and their hierarchy, from affiliation strings and corporate names."""

from sudoclink.institutions.known import read_known
from sudoclink.institutions.model import Institutions, KnownInstitution, Unit
from sudoclink.institutions.reading import find_institutions
from sudoclink.institutions.resolution import resolve_institutions

__all__ = [
    "Institutions",
    "KnownInstitution",
    "Unit",
    "find_institutions",
    "read_known",
    "resolve_institutions",
]
