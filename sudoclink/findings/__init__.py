"""Results as typed values, and their RDF and tabular forms."""
