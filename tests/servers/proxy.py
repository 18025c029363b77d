"""A proxy on loopback that stands between a client and a test server, and misbehaves on demand."""

import json
import threading
from dataclasses import dataclass
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

_NOT_PASSED_ON = ("connection", "content-length", "transfer-encoding", "accept-encoding", "host")


@dataclass
class Reply:
    status: int
    headers: dict
    body: bytes
    promised: int | None = None
    """The Content-Length to claim, when it is not the true one."""


@dataclass
class Exchange:
    number: int
    method: str
    path: str
    headers: dict
    body: bytes
    upstream: str

    @property
    def form(self):
        return {name: values[0] for name, values in parse_qs(self.body.decode()).items()}

    @property
    def query(self):
        return self.form.get("query", "")

    @property
    def update(self):
        return self.form.get("update", "")

    def forward(self):
        connection = HTTPConnection(self.upstream, timeout=60)
        try:
            connection.request(self.method, self.path, self.body, _passed_on(self.headers))
            response = connection.getresponse()
            return Reply(response.status, _passed_on(response.headers), response.read())
        finally:
            connection.close()


def _passed_on(headers):
    return {k.title(): v for k, v in headers.items() if k.lower() not in _NOT_PASSED_ON}


class Proxy:
    """`behave` takes an Exchange and gives a Reply, or None to drop the connection."""

    def __init__(self, server, behave=Exchange.forward):
        self.behave, self.exchanges = behave, []
        self._upstream = urlsplit(server.url).netloc
        self._http = ThreadingHTTPServer(("127.0.0.1", 0), _handler(self))
        self._http.handle_error = lambda *_: None  # A client may have been killed.
        own = f"127.0.0.1:{self._http.server_port}"
        self.url = server.url.replace(self._upstream, own)
        self.update_url = server.update_url.replace(self._upstream, own)
        self.graph_store_url = server.graph_store_url.replace(self._upstream, own)
        self.arguments = [self.url, "--update-endpoint", self.update_url]

    def answer(self, method, path, headers, body):
        exchange = Exchange(len(self.exchanges), method, path, headers, body, self._upstream)
        self.exchanges.append(exchange)
        return self.behave(exchange)

    def __enter__(self):
        threading.Thread(target=self._http.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._http.shutdown()
        self._http.server_close()


def _handler(proxy):
    class Handler(BaseHTTPRequestHandler):
        def relay(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            reply = proxy.answer(self.command, self.path, dict(self.headers), body)
            if reply is None:
                return
            self.send_response_only(reply.status)
            length = {"Content-Length": reply.promised or len(reply.body)}
            for name, value in (reply.headers | length).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(reply.body)

        do_GET = do_POST = do_PUT = do_DELETE = relay  # noqa: N815

    return Handler


def too_many_requests(exchange):
    return Reply(429, {"Retry-After": "0"}, b"Slow down")


def unavailable(exchange):
    return Reply(503, {}, b"Down for maintenance")


def dropped_before(exchange):
    return None


def dropped_after(exchange):
    exchange.forward()


def cut_body(exchange):
    reply = exchange.forward()
    return Reply(reply.status, reply.headers, reply.body[:-9], promised=len(reply.body) + 1)


def quietly_cut_body(exchange):
    reply = exchange.forward()
    return Reply(reply.status, reply.headers, reply.body[:-9])


def error_page(exchange):
    return Reply(200, {"Content-Type": "text/html"}, b"<html><h1>Gateway trouble</h1></html>")


FAULTS = [
    too_many_requests,
    unavailable,
    dropped_before,
    dropped_after,
    cut_body,
    quietly_cut_body,
    error_page,
]


def now_and_then(fault, period):
    return lambda exchange: fault(exchange) if exchange.number % period == 1 else exchange.forward()


def anonymous(cap=None):
    """A server that does not say what it is, and may cut its rows without any header."""

    def behave(exchange):
        reply = exchange.forward()
        reply.headers.pop("Server", None)
        if cap and exchange.query and reply.status == 200 and b'"bindings"' in reply.body:
            document = json.loads(reply.body)
            del document["results"]["bindings"][cap:]
            reply.body = json.dumps(document).encode()
        return reply

    return behave
