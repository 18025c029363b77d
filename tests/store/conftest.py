import pytest

from sudoclink.progress import Progress
from sudoclink.store.remote import connection
from tests.servers import (  # noqa: F401
    any_server,
    capped_virtuoso,
    oxigraph_server,
    server,
    virtuoso_server,
)


class Heard(Progress):
    def __init__(self):
        self.warnings = []

    def warn(self, message):
        self.warnings.append(message)

    @property
    def text(self):
        return "\n".join(self.warnings)


@pytest.fixture
def heard():
    return Heard()


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(connection, "FIRST_WAIT", 0.001)


@pytest.fixture
def save(tmp_path):
    def saved(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True, parents=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saved
