"""What the sentences of a finding tell a librarian."""

import pytest

import sudoclink
from sudoclink.verdict.wording import may_be_duplicate
from tests.auditing.shelves import EXAMPLE, assessed


@pytest.fixture(scope="module")
def findings():
    return sudoclink.audit(EXAMPLE)


def test_a_shared_language_is_weighed_but_gives_way_to_telling_reasons(findings):
    stray, (missing,) = assessed(findings, "document/10"), findings.missing_links
    for finding, proposal in ((stray, stray.repairs[0]), (missing, missing)):
        assert any(e.criterion == "language" and e.weight > 0.2 for e in proposal.evidence)
        assert "shares languages" not in finding.comment.en
    assert "“Baroque”" in stray.comment.en
    assert "“Cairn Press”" in missing.comment.en


def test_a_possible_duplicate_authority_says_how_slight_the_chance_is(findings):
    stray = assessed(findings, "document/10")
    (doubt,) = (e for e in stray.evidence if e.criterion == "possible-duplicate")
    percent = round(stray.confidence * 100)
    assert f"a chance of {percent}%" in doubt.comment.en
    assert f": {percent} % de chances" in doubt.comment.fr


@pytest.mark.parametrize(
    ("chance", "english", "french"),
    [(0.001, "under 1%", "moins de 1 %"), (0.998, "over 99%", "plus de 99 %")],
)
def test_rounding_does_not_make_a_duplicate_certain_or_impossible(chance, english, french):
    sentence = may_be_duplicate(chance)
    assert english in sentence.en
    assert french in sentence.fr
