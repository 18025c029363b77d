"""The HTML report."""

import re

import pytest

import sudoclink
from sudoclink.cli.main import main
from sudoclink.findings import Assessment, Batch, Conflict, Evidence, Findings, Verdict, start_run
from sudoclink.review.report import write_report
from sudoclink.terms import Link, Text
from tests.review.cases import CATALOGUE, ORGAN_CASES


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    path = tmp_path_factory.mktemp("run") / "findings.ttl"
    sudoclink.audit(CATALOGUE).write(path)
    return str(path)


def report(folder, *arguments):
    assert main(["html-report", *arguments, "--output", str(folder / "report.html")]) == 0
    return (folder / "report.html").read_text(encoding="utf-8")


def test_it_holds_the_findings_and_loads_nothing(findings, tmp_path):
    text = report(tmp_path, findings)
    for words in (ORGAN_CASES, "Link to Aubert, Claire instead", "Okonkwo", 'class="bar against"'):
        assert words in text
    assert not re.search(r"<script|<link|<img|\bsrc=|url\(|@import", text)


def test_it_says_what_it_leaves_out_in_either_language(findings, tmp_path):
    assert "2 less likely findings are not listed." in report(tmp_path, findings, "--limit", "1")
    french = report(tmp_path, findings, "--limit", "2", "--language", "fr")
    assert "1 constat moins probable n’est pas listé." in french


def test_odd_findings_are_still_text(tmp_path):
    link, why = Link("javascript:alert(1)", "urn:x:p", "urn:x:o"), Text("<u>why</u>", "")
    certain = Evidence("date", "never", why, weight=float("-inf"))
    batch = Batch(
        (Assessment(link, Verdict.INVALID, 0, why, (certain,)),), (), (Conflict((link,), why),)
    )
    write_report(tmp_path / "r.html", Findings.collect(start_run("sameas", ["<u>"]), [batch]))
    text = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert text.count("&lt;u&gt;why") == 3
    assert "<u>" not in text
    assert 'href="javascript' not in text


def test_a_catalogue_is_not_findings(tmp_path, capsys):
    assert main(["html-report", str(CATALOGUE), "--output", str(tmp_path / "r.html")]) == 2
    assert "no findings" in capsys.readouterr().err
    assert not (tmp_path / "r.html").exists()
