"""Real triple stores on loopback. Import the fixtures that a test module needs.

Each server starts once for the whole test run, and is emptied before each test.
"""

import pytest

from tests.servers.oxigraph import running_oxigraph
from tests.servers.virtuoso import PASSWORD, USER, running_virtuoso

__all__ = ["any_server", "capped_virtuoso", "oxigraph_server", "server", "virtuoso_server"]

_KINDS = ["oxigraph", "virtuoso", "capped-virtuoso"]


def _emptied(kind, monkeypatch):
    if kind == "oxigraph":
        started = running_oxigraph()
    else:
        started = running_virtuoso()
        started.set_row_cap(100 if kind == "capped-virtuoso" else 10_000)
        monkeypatch.setenv("SUDOCLINK_USER", USER)
        monkeypatch.setenv("SUDOCLINK_PASSWORD", PASSWORD)
    started.clear()
    return started


@pytest.fixture
def oxigraph_server(monkeypatch):
    return _emptied("oxigraph", monkeypatch)


@pytest.fixture
def virtuoso_server(monkeypatch):
    return _emptied("virtuoso", monkeypatch)


@pytest.fixture
def capped_virtuoso(monkeypatch):
    """Virtuoso, cutting every answer at 100 rows."""
    return _emptied("capped-virtuoso", monkeypatch)


@pytest.fixture(params=_KINDS[:2])
def server(request, monkeypatch):
    """Oxigraph, then Virtuoso."""
    return _emptied(request.param, monkeypatch)


@pytest.fixture(params=_KINDS)
def any_server(request, monkeypatch):
    """Oxigraph, Virtuoso, then Virtuoso with a row cap of 100."""
    return _emptied(request.param, monkeypatch)
