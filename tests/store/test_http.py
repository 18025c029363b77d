"""Authentication, pacing and faults, through a proxy before a real server."""

import threading
import urllib.request
from base64 import b64encode
from types import SimpleNamespace

import pytest

from sudoclink.errors import InputError, StoreError
from sudoclink.store import Query, SourceOptions, open_source, open_target
from sudoclink.store.remote import connection
from sudoclink.store.remote.failures import retry_after
from tests.servers.base import free_port
from tests.servers.proxy import FAULTS, Proxy, Reply, now_and_then

EVERYTHING = Query("CONSTRUCT WHERE { ?s ?p ?o }")
SECRET = "s3cret-pass"


@pytest.fixture
def loaded(oxigraph_server):
    oxigraph_server.load("<a:a> <a:p> 1, 2 .")
    return oxigraph_server


@pytest.fixture
def sleeps(monkeypatch):
    """The waits that the client asks for, on a clock that only they advance."""
    waits = []
    clock = SimpleNamespace(monotonic=lambda: sum(waits), sleep=waits.append)
    monkeypatch.setattr(connection, "time", clock)
    monkeypatch.setattr(connection, "_PACES", connection.defaultdict(connection._Pace))
    return waits


def size(url, **options):
    with open_source(url, SourceOptions(**options)) as source:
        return len(source.statements(EVERYTHING))


def demanding(authorization, challenge):
    def behave(exchange):
        if (given := exchange.headers.get("Authorization")) == authorization:
            return exchange.forward()
        return Reply(401, {"WWW-Authenticate": challenge}, f"Refused {given}".encode())

    return behave


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_retried_and_a_lasting_one_is_told(loaded, fault):
    with Proxy(loaded, now_and_then(fault, 2)) as proxy:
        assert size(proxy.url) == 2
        proxy.behave = fault
        with pytest.raises(StoreError, match=rf"{proxy.url}: .*Tried 3 times"):
            size(proxy.url, retries=2)


def test_retry_after_is_honoured_within_reason(loaded, sleeps):
    with Proxy(loaded, now_and_then(lambda _: Reply(429, {"Retry-After": "7"}, b""), 99)) as proxy:
        assert size(proxy.url) == 2
        assert sleeps == [7]
        proxy.behave = lambda _: Reply(503, {"Retry-After": "Fri, 01 Jan 2100 00:00:00 GMT"}, b"")
        with pytest.raises(StoreError, match="Run again later"):
            size(proxy.url)
    assert [retry_after(text) for text in (None, "soon", "-1", "nan")] == [None] * 4


def test_requests_keep_to_the_rate_and_say_who_sends_them(loaded, sleeps):
    with Proxy(loaded) as proxy:
        size(proxy.url, rate=4, user_agent="nightly-audit (data@example.org)")
    assert sleeps == [0.25] * (len(proxy.exchanges) - 1)
    assert {each.headers["User-Agent"] for each in proxy.exchanges} == {
        "nightly-audit (data@example.org)"
    }


def test_a_silent_or_absent_server_is_told(loaded):
    over = threading.Event()
    with Proxy(loaded, lambda _: over.wait() and None) as proxy:
        with pytest.raises(StoreError, match=r"no answer in 0\.1 s"):
            size(proxy.url, timeout=0.1, retries=0)
        over.set()
    with pytest.raises(StoreError, match="cannot connect"):
        size(f"http://127.0.0.1:{free_port()}/sparql")


def test_basic_authentication_from_the_environment_or_the_url(loaded, monkeypatch):
    expected = "Basic " + b64encode(f"reader:{SECRET}".encode()).decode()
    with Proxy(loaded, demanding(expected, 'Basic realm="x"')) as proxy:
        with pytest.raises(StoreError, match="Set SUDOCLINK_USER"):
            size(proxy.url)
        with open_source(proxy.url.replace("//", f"//reader:{SECRET}@") + "?key=abcdef") as source:
            assert source.description == (proxy.url,)
        monkeypatch.setenv("SUDOCLINK_USER", "reader")
        monkeypatch.setenv("SUDOCLINK_PASSWORD", SECRET)
        assert size(proxy.url) == size(proxy.url, auth="basic") == 2


def test_a_token_is_sent_only_to_its_host_and_never_shown(loaded, monkeypatch):
    with Proxy(loaded, demanding(f"Bearer {SECRET}", "Bearer")) as proxy:
        monkeypatch.setenv("SUDOCLINK_TOKEN", SECRET)
        assert size(proxy.url) == 2
        with pytest.raises(InputError, match="SUDOCLINK_HOST"):
            size([proxy.url, loaded.url.replace("127.0.0.1", "localhost")])
        monkeypatch.setenv("SUDOCLINK_TOKEN", "wrong-token")
        with pytest.raises(StoreError, match=r"Refused Bearer \*\*\*"):
            size(proxy.url)
        monkeypatch.setenv("SUDOCLINK_HOST", "localhost")
        with pytest.raises(StoreError, match="Refused None"):
            size(proxy.url)


def test_digest_leaves_the_process_alone_and_tells_a_wrong_password(virtuoso_server, monkeypatch):
    before = urllib.request._opener
    open_target(virtuoso_server.url, virtuoso_server.options(auth="digest")).check_writable()
    assert urllib.request._opener is before
    monkeypatch.setenv("SUDOCLINK_PASSWORD", "wrong")
    with pytest.raises(StoreError, match="did not accept the credentials"):
        open_target(virtuoso_server.url, virtuoso_server.options()).check_writable()


def test_a_redirect_is_followed_only_on_the_same_server(loaded):
    def moved(exchange):
        return (
            Reply(301, {"Location": "/query"}, b"")
            if exchange.path == "/old"
            else exchange.forward()
        )

    with Proxy(loaded, moved) as proxy:
        assert size(proxy.url.replace("/query", "/old")) == 2
        proxy.behave = lambda _: Reply(302, {"Location": loaded.url}, b"")
        with pytest.raises(StoreError, match="another server"):
            size(proxy.url)
