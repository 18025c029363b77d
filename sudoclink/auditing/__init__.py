"""The audit of document-to-authority links, from a source to its findings."""
