import shutil
from pathlib import Path

import pytest

from sudoclink.findings import read_findings
from tests.findings.sample import findings

EXAMPLES = Path(__file__).parents[2] / "examples"
REPORT = '[report]\nsources = ["résultats.ttl"]\nquery = "merges"\noutput = "out.csv"\n'


@pytest.fixture
def settings(tmp_path):
    """A settings file that is not in the working folder, beside some findings."""
    (tmp_path / "job").mkdir()
    findings().write(tmp_path / "job" / "résultats.ttl")
    return Path("job/nightly.toml")


def test_a_nightly_audit_is_one_command(run):
    shutil.copytree(EXAMPLES / "criteria", "job")
    result = run("audit", "--settings", "job/nightly.toml")
    assert (result.status, result.err) == (1, "")
    assert read_findings("job/findings.ttl").invalid
    assert run("report", "--settings", "job/nightly.toml").status == 0
    assert "Who pays for the roof?" in Path("job/flagged.csv").read_text("utf-8")


def test_the_command_line_wins_over_a_table_which_wins_over_the_top(run, settings):
    settings.write_text('top = 0\nsources = "résultats.ttl"\n[report]\ntop = 1\n', "utf-8")
    assert "(1 of 3)" in run("report", "--settings", settings).out
    assert "(2 of 3)" in run(f"--settings={settings}", "report", "--top", 2).out


def test_sources_on_the_command_line_replace_those_of_the_file(run, settings):
    settings.write_text('sources = ["absent.ttl"]\nprofile = "sudoc"\n[audit]\nall = true\n')
    assert run("report", "job/résultats.ttl", "--settings", settings).status == 0


def test_a_flag_of_the_file_can_be_turned_off(run, settings):
    shutil.copytree(EXAMPLES / "criteria", "job", dirs_exist_ok=True)
    assert run("audit", "--settings", settings, "--no-check").status == 0


@pytest.mark.parametrize(
    "saved",
    [
        REPORT.encode("utf-8-sig"),
        REPORT.encode("utf-16"),
        REPORT.replace("\n", "\r\n").encode(),
        REPORT.replace("é", "e\u0301").encode(),
    ],
    ids=["mark", "utf-16", "windows", "decomposed"],
)
def test_files_as_people_save_them(run, settings, saved):
    settings.write_bytes(saved)
    assert run("report", "--settings", settings).status == 0
    assert "person/3" in Path("job/out.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("top = \n", "line 1"),
        ("query = “merges”", "Quotes must be straight"),
        ("top =\u00a03", "no-break space"),
        ("ouput = 'a.csv'", "Did you mean `output`?"),
        ("[reprot]", "Did you mean `report`?"),
        ("[report]\nprofile = 'sudoc'", "`profile` is not an option of `sudoclink report`"),
        ("top = 'many'", "top"),
        ("top = [1, 2]", "one value"),
        ("top = true", "not true"),
        ("allow-unfinished = 'no'", "true or false"),
        ("allow-unfinished = true\nallow_unfinished = true", "given twice"),
        ("quiet = 1", "true or false"),
        ('output = "C:\\temp\\new.csv"', "single quotes"),
        ("format-version = 2", "reads format 1"),
        ("password = 'hunter2'", "SUDOCLINK_PASSWORD"),
        ("[audit]\nsources = ['https://reader:hunter2@example.org/']", "credentials"),
        pytest.param("top = " + "[" * 5000, "nested too deeply", id="deep"),
        pytest.param("#" * 5 * 2**20, "4 MiB", id="large"),
    ],
)
def test_a_fault_names_the_file_and_the_cause(refusal, settings, text, message):
    settings.write_text(text, "utf-8")
    said = refusal("report", "job/résultats.ttl", "--settings", settings)
    assert "nightly.toml" in said and message in said and "hunter2" not in said


def test_a_missing_settings_file(refusal):
    assert "absent.toml" in refusal("report", "--settings", "absent.toml")
    assert "one TOML file" in refusal("report", "--settings")
