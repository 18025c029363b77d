"""Partition values, best partitions and repairs, on graphs of symbolic edges."""

from sudoclink.partition.agenda import Affinity, mean_affinity
from sudoclink.partition.chains import Chain
from sudoclink.partition.graph import ALWAYS, NEVER, CriteriaGraph, Edge, Edges, symbol
from sudoclink.partition.labels import classes
from sudoclink.partition.neighbours import Neighbours
from sudoclink.partition.repairs import ALGORITHMS, Algorithm, Repair, repair
from sudoclink.partition.search import Best
from sudoclink.partition.semantics import SEMANTICS, Part, Score, Semantics, Solution, solve
from sudoclink.partition.target import Target
from sudoclink.partition.values import Bounds, Value, dominates, value_of
from sudoclink.partition.workspace import Step

__all__ = [
    "ALGORITHMS",
    "ALWAYS",
    "NEVER",
    "SEMANTICS",
    "Affinity",
    "Algorithm",
    "Best",
    "Bounds",
    "Chain",
    "CriteriaGraph",
    "Edge",
    "Edges",
    "Neighbours",
    "Part",
    "Repair",
    "Score",
    "Semantics",
    "Solution",
    "Step",
    "Target",
    "Value",
    "classes",
    "dominates",
    "mean_affinity",
    "repair",
    "solve",
    "symbol",
    "value_of",
]
