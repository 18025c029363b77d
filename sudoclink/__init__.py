"""Find, explain and repair wrong links in RDF."""
