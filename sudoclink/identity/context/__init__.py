"""Contextual graphs: what is said of linked resources, and the values that it leads to."""
