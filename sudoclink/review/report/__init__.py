"""A run as one HTML file, with no script and nothing to load."""

from sudoclink.review.report.writing import write_report

__all__ = ["write_report"]
