"""SPARQL endpoints: requests, verified answers, and write-back."""
