"""The review page, on which librarians judge findings, and the HTML report of a run."""
