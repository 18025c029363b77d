"""Oxigraph's own server, in memory. Its default graph does not include the named ones."""

from functools import cache
from urllib.parse import urlencode
from urllib.request import Request

from tests.servers.base import CATALOGUE, Server, as_ntriples, free_port, open_url, program


class Oxigraph(Server):
    name = "oxigraph"

    def __init__(self):
        binary = program("oxigraph", "the serve extra")
        super().__init__()
        address = f"127.0.0.1:{free_port()}"
        self.url = f"http://{address}/query"
        self.update_url = f"http://{address}/update"
        self.graph_store_url = f"http://{address}/store"
        self.start([binary, "serve", "--bind", address])

    def load(self, data, graph=CATALOGUE):
        """Add a file, Turtle text or triples. A graph of None is the default graph."""
        target = "default" if graph is None else urlencode({"graph": graph})
        self._post(f"{self.graph_store_url}?{target}", as_ntriples(data), "application/n-triples")

    def update(self, text):
        self._post(self.update_url, text.encode(), "application/sparql-update")

    def clear(self):
        self.update("DROP ALL")

    @staticmethod
    def _post(url, body, media_type):
        open_url(Request(url, body, {"Content-Type": media_type}), timeout=60).close()


running_oxigraph = cache(Oxigraph)
