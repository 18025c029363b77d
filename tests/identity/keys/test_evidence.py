"""Keys as evidence about asserted links."""

import pyoxigraph as ox
import pytest

from sudoclink.identity.keys import Standing, judge_links
from sudoclink.namespaces import SAME_AS
from sudoclink.store import scratch_source
from sudoclink.terms import Link
from tests.identity.keys.graphs import EX, people, resource


def link(subject, target):
    return Link(EX + subject, SAME_AS, EX + target)


@pytest.fixture(scope="module")
def graph():
    left, right = people(60, noise=0)
    return left + right


def test_half_of_the_links_may_be_wrong(graph):
    right = [link(f"a{n}", f"b{n}") for n in range(20)]
    wrong = [link(f"a{n}", f"b{n + 20}") for n in range(20, 40)]
    asserted = [ox.Triple(*map(ox.NamedNode, each)) for each in right + wrong]
    judged = judge_links(right + wrong, scratch_source(graph + asserted))
    assert {judged[each].standing for each in right} == {Standing.SUPPORTED}
    assert {judged[each].standing for each in wrong} == {Standing.CONTRADICTED}
    assert [judged[each].repair.link for each in wrong] == [
        link(f"a{n}", f"b{n}") for n in range(20, 40)
    ]
    repair, [evidence] = judged[wrong[0]].repair, judged[wrong[0]].evidence
    assert repair.replaces == wrong[0]
    assert evidence.weight < 0 < repair.evidence[0].weight
    assert evidence.values[0].startswith("phone")
    assert all(f"<{EX}b20>" in text and "phone" in text for text in evidence.comment)


def test_failing_a_key_is_no_objection(graph):
    strangers = resource("a900", "Person", phone="1") + resource("b900", "Human", phone2="2")
    unknown = [link("a900", "b900"), link("a1", "nowhere"), link("a2", "a2")]
    judged = judge_links([link("a0", "b0"), link("a3", "b3"), *unknown], graph + strangers)
    assert judged[link("a0", "b0")].standing is Standing.SUPPORTED
    assert {judged[each].standing for each in unknown} == {Standing.UNDECIDED}


def test_a_link_asserted_backwards_is_repaired_backwards(graph):
    links = [link(f"a{n}", f"b{n}") for n in range(5)] + [link("b7", "a7"), link("b8", "a9")]
    judged = judge_links(links, graph)
    assert judged[link("b7", "a7")].standing is Standing.SUPPORTED
    assert judged[link("b8", "a9")].repair.link == link("b8", "a8")


def test_a_target_may_be_a_duplicate_that_fails_the_key(graph):
    copies = [
        ox.Triple(ox.NamedNode(s.value + "bis"), p, o) for s, p, o in graph if f"{EX}b" in s.value
    ]
    vague = resource("b900", "Human", town2="elsewhere")
    judged = judge_links([link("a1", "b900"), link("a2", "b3")], graph + copies + vague)
    assert judged[link("a1", "b900")].standing is Standing.UNDECIDED
    assert "may be a duplicate" in judged[link("a1", "b900")].evidence[0].comment.en
    assert judged[link("a2", "b3")].standing is Standing.CONTRADICTED
    assert judged[link("a2", "b3")].repair is None


def test_links_within_one_dataset():
    left, _ = people(60, noise=0)
    copies = [ox.Triple(ox.NamedNode(s.value + "bis"), p, o) for s, p, o in left[:180]]
    links = [link(f"a{n}", f"a{n}bis") for n in range(20)] + [link("a25", "a40")]
    judged = judge_links(links, left + copies)
    assert {judged[each].standing for each in links[:20]} == {Standing.SUPPORTED}
    assert judged[links[20]].repair.link == link("a25", "a25bis")


def test_nothing_to_judge():
    assert judge_links([], []) == {}
    assert judge_links([link("a", "b")], [])[link("a", "b")].standing is Standing.UNDECIDED
