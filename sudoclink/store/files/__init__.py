"""RDF files as they come. Each step turns chunks of bytes into cleaner chunks of bytes."""
