"""Find the records that describe one document, and propose to merge them."""

from sudoclink.duplicates.options import DuplicateOptions
from sudoclink.duplicates.search import DuplicateSearch, find_duplicates

__all__ = ["DuplicateOptions", "DuplicateSearch", "find_duplicates"]
