"""Partition values, best partitions and repairs, on graphs of symbolic edges."""

from sudoclink.partition.graph import ALWAYS, NEVER, CriteriaGraph, Edge, Edges, symbol

__all__ = ["ALWAYS", "NEVER", "CriteriaGraph", "Edge", "Edges", "symbol"]
