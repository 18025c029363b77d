"""Blocking by the subset partial order, after Backes (2022).

Import from the modules: `options` is light enough for the command line, and the others load
numpy and scipy.
"""

__all__: list[str] = []
