"""Profiles, and the documents, authorities and contextual entities that they yield."""

from sudoclink.catalogue.detection import detect_profile
from sudoclink.catalogue.entities import contextual_entities
from sudoclink.catalogue.profiles import Profile, load_profile
from sudoclink.catalogue.reader import CatalogueReader, read_catalogue, sample_documents

__all__ = [
    "CatalogueReader",
    "Profile",
    "contextual_entities",
    "detect_profile",
    "load_profile",
    "read_catalogue",
    "sample_documents",
]
