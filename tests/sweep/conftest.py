import pytest

import sudoclink
from tests.sweep.catalogues import made_up
from tests.sweep.support import content, shrink


@pytest.fixture(scope="session")
def catalogue(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "catalogue.ttl"
    path.write_text(made_up())
    return path


@pytest.fixture(scope="session")
def expected(catalogue):
    """The findings of one task in one process."""
    findings = sudoclink.audit(catalogue, all=True, jobs=1)
    assert findings.invalid
    assert findings.missing_links
    return content(findings)


@pytest.fixture
def as_if_large(monkeypatch):
    shrink(monkeypatch.setattr)
