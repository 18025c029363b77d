"""Audit identity links."""
