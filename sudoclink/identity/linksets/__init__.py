"""Linksets as files: RDF, the Alignment format and SSSOM."""

from sudoclink.identity.linksets.reading import read_linkset
from sudoclink.identity.linksets.sssom import write_sssom

__all__ = ["read_linkset", "write_sssom"]
