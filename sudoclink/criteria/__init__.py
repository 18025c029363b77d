"""Criteria, declared as data, that give a symbolic level to pairs of contextual entities."""

from sudoclink.criteria.comparison import Comparison
from sudoclink.criteria.loading import load_criteria
from sudoclink.criteria.model import Criteria, Criterion
from sudoclink.partition import symbol

__all__ = ["Comparison", "Criteria", "Criterion", "load_criteria", "symbol"]
