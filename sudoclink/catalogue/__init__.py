"""Profiles, and the documents, authorities and contextual entities that they yield."""
