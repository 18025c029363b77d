"""What stands before Oxigraph's server, which would run SERVICE and answer to any host name."""

import shutil
from http.client import HTTPConnection, HTTPException
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from sudoclink.errors import InputError
from sudoclink.store.network import refuse_network
from sudoclink.store.options import MEBIBYTE
from sudoclink.store.query import Query

LOOPBACK = "127.0.0.1"
LARGEST_REQUEST = 8 * MEBIBYTE

_FORM = "application/x-www-form-urlencoded"
_LOCAL_NAMES = (LOOPBACK, "localhost")
_READ_ONLY = "This endpoint is read-only."


class Gate(ThreadingHTTPServer):
    request_queue_size = 64

    def __init__(self, port: int, allow_network: bool) -> None:
        super().__init__((LOOPBACK, port), _Handler)
        self.allow_network = allow_network
        self.engine_port = 0

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A client that leaves in the middle of an answer is no news."""


class _RefusalError(Exception):
    """Its arguments are a status and a message."""


class _Handler(BaseHTTPRequestHandler):
    server: Gate
    timeout = 60

    def do_GET(self) -> None:
        try:
            self._relay(self._parameters())
        except _RefusalError as refusal:
            status, message = refusal.args
            self.send_response(status)
            self.send_header("Content-Type", "text/plain; charset=utf-8")
            self.send_header("X-Content-Type-Options", "nosniff")
            self.end_headers()
            self.wfile.write(f"{message}\n".encode(errors="replace"))

    do_POST = do_PUT = do_DELETE = do_GET  # noqa: N815

    def log_message(self, format: str, *args: Any) -> None:
        pass

    def _parameters(self) -> list[tuple[str, str]]:
        body = self._body()
        # A web page could otherwise read the catalogue, by pointing a name of its own here.
        if self.headers.get("Host", LOOPBACK).partition(":")[0].lower() not in _LOCAL_NAMES:
            raise _RefusalError(403, f"Address this endpoint as {' or '.join(_LOCAL_NAMES)}.")
        parameters = parse_qsl(urlsplit(self.path).query, keep_blank_values=True)
        if self.headers.get_content_type() == _FORM:
            parameters += parse_qsl(body, keep_blank_values=True)
        elif self.headers.get_content_type() == "application/sparql-query":
            parameters.append(("query", body))
        queries = [text for name, text in parameters if name == "query"]
        if self.command != "GET" and (self.command != "POST" or not queries):
            raise _RefusalError(403, _READ_ONLY)
        try:
            for text in () if self.server.allow_network else queries:
                refuse_network(Query(text))
        except InputError as error:
            raise _RefusalError(400, str(error)) from None
        return parameters

    def _body(self) -> str:
        length = self.headers.get("Content-Length", "0")
        if not length.isdecimal() or "Transfer-Encoding" in self.headers:
            raise _RefusalError(411, "Send a Content-Length.")
        if int(length) > LARGEST_REQUEST:
            raise _RefusalError(413, "A request may hold 8 MiB.")
        return self.rfile.read(int(length)).decode(errors="replace")

    def _relay(self, parameters: list[tuple[str, str]]) -> None:
        """The request is written anew, so that the engine runs just what was checked."""
        engine = HTTPConnection(LOOPBACK, self.server.engine_port)
        headers = {"Accept": self.headers.get("Accept", "*/*")}
        path, encoded = urlsplit(self.path).path, urlencode(parameters)
        try:
            try:
                if "query" in dict(parameters):
                    engine.request("POST", "/query", encoded, headers | {"Content-Type": _FORM})
                else:
                    engine.request("GET", f"{path}?{encoded}" if encoded else path, None, headers)
                answer = engine.getresponse()
            except (OSError, HTTPException, ValueError):
                raise _RefusalError(502, "Oxigraph's server did not answer.") from None
            self.send_response_only(answer.status)
            for name in ("Content-Type", "Content-Length", "Server"):
                if value := answer.headers.get(name):
                    self.send_header(name, value)
            self.end_headers()
            shutil.copyfileobj(answer, self.wfile)
        finally:
            engine.close()
