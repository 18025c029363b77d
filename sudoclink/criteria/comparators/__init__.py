"""The comparators that a declaration can name. Each turns two lists of values into a level."""

from sudoclink.criteria.comparators.base import Comparator
from sudoclink.criteria.comparators.hierarchy import HierarchyDistance
from sudoclink.criteria.comparators.intervals import IntervalGap
from sudoclink.criteria.comparators.names import NameCompatibility
from sudoclink.criteria.comparators.shared import SharedValues
from sudoclink.criteria.comparators.strings import StringSimilarity

COMPARATORS: dict[str, type[Comparator]] = {
    "HierarchyDistance": HierarchyDistance,
    "IntervalGap": IntervalGap,
    "NameCompatibility": NameCompatibility,
    "SharedValues": SharedValues,
    "StringSimilarity": StringSimilarity,
}

__all__ = ["COMPARATORS", "Comparator"]
