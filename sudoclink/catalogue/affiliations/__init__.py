"""Affiliation strings and corporate names, read one at a time."""

from sudoclink.catalogue.affiliations.lexicon import Kind
from sudoclink.catalogue.affiliations.parsing import Affiliation, parse_affiliation, top_level_keys
from sudoclink.catalogue.affiliations.parts import Part

__all__ = ["Affiliation", "Kind", "Part", "parse_affiliation", "top_level_keys"]
