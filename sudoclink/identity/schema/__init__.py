"""The axioms that bear on identity, from the data and from ontology files."""
