"""A read-only SPARQL endpoint on loopback, answered by Oxigraph's own server."""

from sudoclink.store.serving.endpoint import Endpoint, serving

__all__ = ["Endpoint", "serving"]
