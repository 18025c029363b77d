"""Verdicts on links: the published method, and the statistical layer on top of it."""
