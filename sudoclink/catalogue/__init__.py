"""Profiles, and the documents, authorities and contextual entities that they yield."""

from typing import TYPE_CHECKING, Any

from sudoclink.lazy import load_export

if TYPE_CHECKING:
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

_HOMES = {
    "detect_profile": "detection",
    "contextual_entities": "entities",
    **dict.fromkeys(("Profile", "load_profile"), "profiles"),
    **dict.fromkeys(("CatalogueReader", "read_catalogue", "sample_documents"), "reader"),
}


def __getattr__(name: str) -> Any:
    """A command can then open its sources before it pays for numpy."""
    return load_export(__name__, _HOMES, name)
