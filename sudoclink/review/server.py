"""Serving the review page, on the loopback interface only."""

import errno
import socket

import uvicorn

from sudoclink.errors import InputError
from sudoclink.review.app import make_app
from sudoclink.review.session import Session

USUAL_PORT = 8750

_LOOPBACK = "127.0.0.1"


def listen(port: int | None = None) -> socket.socket:
    """Without a port, the usual one if it is free. The browser keeps preferences by port."""
    if port is not None and not 0 <= port < 2**16:
        raise InputError(f"--port must be from 0 to 65535, not {port}.")
    try:
        return socket.create_server((_LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return listen(0)
        cause = "another program uses it" if error.errno == errno.EADDRINUSE else error.strerror
        raise InputError(f"Port {port} cannot be used: {cause}. Choose another --port.") from None


def address(listener: socket.socket) -> str:
    return f"http://{_LOOPBACK}:{listener.getsockname()[1]}/"


def make_server(session: Session) -> uvicorn.Server:
    """Run it with `run([listener])`."""
    config = uvicorn.Config(
        make_app(session),
        log_level="error",
        lifespan="off",
        ws="none",
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=5,
    )
    return uvicorn.Server(config)
