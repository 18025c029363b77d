from types import SimpleNamespace

import pytest

from sudoclink.cli.main import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SUDOCLINK_DEBUG", raising=False)

    def run(*words):
        status = main(list(map(str, words)))
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run


@pytest.fixture
def refusal(run):
    """The message of a command line that must fail cleanly."""

    def refusal(*words):
        result = run(*words)
        assert (result.status, result.out) == (2, "")
        assert "Traceback" not in result.err and "Unexpected" not in result.err
        return result.err

    return refusal
