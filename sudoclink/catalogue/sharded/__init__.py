"""A whole catalogue, read a shard at a time and kept in temporary files."""
