"""Awkward data: lookalike blank nodes, several roles, graphs, and triples that exist already."""

import pyoxigraph as ox
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sudoclink.namespaces import REL, SAME_AS, SKOS
from sudoclink.patches import Status
from sudoclink.terms import Link
from tests.patches.cases import (
    CREATED,
    NEWCOMER,
    canonical,
    findings_of,
    link,
    merge,
    missing,
    people,
    plan,
    repaired,
    store_of,
    wrong,
)


def check(profile, before, found, after, **settings):
    patch, result = repaired(store_of(before), findings_of(*found), profile=profile, **settings)
    assert [
        outcome.reason for outcome in patch.outcomes if outcome.status is not Status.PLANNED
    ] == []
    assert canonical(result) == canonical(store_of(after))


def test_a_link_that_was_there_already_survives_the_undo():
    check("sudoc", "doc:1 rel:aut person:a, person:b .", [wrong(link("1", "a"), "b")],
          "doc:1 rel:aut person:b .")  # fmt: skip


def test_two_people_trade_places():
    signed = """doc:1 dblp:authoredBy person:a, person:b ; dblp:hasSignature
        [ dblp:signatureOrdinal 1 ; dblp:signatureCreator person:{} ],
        [ dblp:signatureOrdinal 2 ; dblp:signatureCreator person:{} ] ."""
    role = "https://dblp.org/rdf/schema#authoredBy"
    found = [wrong(link("1", "a", role), "b"), wrong(link("1", "b", role), "a")]
    check("dblp", signed.format("a", "b"), found, signed.format("b", "a"))


def test_a_generic_link_stays_while_another_role_does():
    check(
        "bnf",
        "doc:1 rel:aut person:a ; bnfrole:r70 person:a ; rel:ill person:a ; "
        "dct:contributor person:a ; dct:subject person:a .",
        [wrong(link("1", "a"), "b")],
        "doc:1 rel:aut person:b ; bnfrole:r70 person:b ; rel:ill person:a ; "
        "dct:contributor person:a, person:b ; dct:subject person:a .",
    )


def test_a_contribution_with_two_roles_is_split():
    check(
        "bibframe",
        "doc:1 bf:contribution [ bf:role rel:aut, rel:ill ; bf:agent person:a ] ; "
        "bf:adminMetadata [ bf:agent person:a ] .",
        [wrong(link("1", "a"), "b")],
        "doc:1 bf:contribution [ bf:role rel:ill ; bf:agent person:a ], "
        "[ a bf:Contribution ; bf:role rel:aut ; bf:agent person:b ] ; "
        "bf:adminMetadata [ bf:agent person:a ] .",
    )


def test_a_contribution_that_is_an_iri():
    shape = "doc:1 bf:contribution node:c . node:c bf:role rel:aut ; bf:agent person:{} ."
    check("bibframe", shape.format("a"), [wrong(link("1", "a"), "b")], shape.format("b"))


def test_every_graph_and_both_schemes_are_repaired():
    shape = """doc:1 rel:aut person:{0} .
        node:g {{ doc:1 rel:aut person:{0} }}
        node:h {{ <https://example.org/document/1> rel:aut person:{0} . doc:2 rel:aut person:a }}"""
    check("sudoc", shape.format("a"), [wrong(link("1", "a"), "b")], shape.format("b"))


def test_a_new_authority_goes_beside_the_others():
    store = store_of(
        'node:books { doc:1 rel:aut person:a } node:people { person:a foaf:name "Li, Na" }'
    )
    findings = findings_of(wrong(link("1", "a"), NEWCOMER, heading="Li, Na"))
    _, after = repaired(store, findings, profile="sudoc")
    graphs = {
        quad.graph_name for quad in after.quads_for_pattern(ox.NamedNode(CREATED), None, None)
    }
    assert graphs == {ox.NamedNode("http://example.org/node/people")}


def test_a_blank_name_that_documents_share_goes_with_the_last():
    before = (
        '_:n foaf:name "Li, Na" . doc:1 rel:aut _:n . doc:2 rel:aut _:n . person:a a foaf:Person .'
    )
    first, second = (missing(link(document, "a"), "Li, Na") for document in "12")
    check("sudoc", before, [first], before.replace("doc:1 rel:aut _:n", "doc:1 rel:aut person:a"))
    after = "doc:1 rel:aut person:a . doc:2 rel:aut person:a . person:a a foaf:Person ."
    check("sudoc", before, [first, second], after)


def test_two_bearers_of_one_name_are_left_to_a_librarian():
    store = store_of(
        'doc:1 rel:aut [ foaf:name "Li, Na" ], [ foaf:name "Li, Na" ] . person:a a foaf:Person .'
    )
    patch = plan(store, findings_of(missing(link("1", "a"), "Li, Na")), profile="sudoc")
    assert "several people" in patch.having(Status.REFUSED)[0].reason
    assert patch.update.requests == []


def test_a_name_with_decomposed_accents_and_a_language():
    creator = "http://purl.org/dc/terms/creator"
    check(
        "dublin-core",
        'doc:1 dct:creator "Marchal,  He\u0301le\u0300ne"@fr . person:a a foaf:Person .',
        [missing(link("1", "a", creator), "Marchal, Hélène")],
        "doc:1 dct:creator person:a . person:a a foaf:Person .",
    )


def test_what_sparql_cannot_name_is_left_alone():
    deep = "[ node:p [ node:p [ node:p [ node:p 1 ] ] ] ]"
    for data in (
        "_:g { doc:1 bf:contribution [ bf:role rel:aut ; bf:agent person:a ] }",
        f"doc:1 bf:contribution [ bf:role rel:aut ; bf:agent person:a ; bf:note {deep} ] .",
    ):
        patch = plan(store_of(data), findings_of(wrong(link("1", "a"))), profile="bibframe")
        assert patch.having(Status.REFUSED)
        assert patch.update.requests == []


def listed(names):
    members = " ".join(f"[ bf:role rel:aut ; bf:agent person:{name} ]" for name in names)
    return f"doc:1 bf:contribution ( {members} ) ."


def test_a_long_list_makes_a_short_update():
    names = [f"p{at}" for at in range(40)]
    found = [wrong(link("1", "p30")), wrong(link("1", "p39"), "b")]
    check("lobid", listed(names), found, listed([*names[:30], *names[31:39], "b"]))
    assert plan(store_of(listed(names)), findings_of(*found)).update.text.count("#rest>") < 10


def test_merges_follow_chains_and_redirect_repairs():
    described = "".join(f"person:{name} a foaf:Person . " for name in "abcd")
    store = store_of(described + "doc:1 rel:aut person:a, person:b . doc:2 rel:aut person:d .")
    found = merge("a", "b"), merge("b", "c"), merge("c", "a"), wrong(link("2", "d"), "a")
    _, after = repaired(store, findings_of(*found), profile="sudoc")
    assert people(after, "sudoc") == {"1": [("aut", "c")], "2": [("aut", "c")]}
    pointers = after.quads_for_pattern(None, ox.NamedNode(SAME_AS), None)
    assert sorted(q.subject.value[-1] + q.object.value[-1] for q in pointers) == ["ac", "bc"]


def test_identity_links_need_no_profile():
    def same(subject, target, predicate=SAME_AS):
        return Link(
            f"http://example.org/node/{subject}", predicate, f"http://example.org/node/{target}"
        )

    check(
        None,
        "node:g { node:a owl:sameAs node:b . node:b owl:sameAs node:a } "
        "node:c owl:sameAs node:d . node:e owl:sameAs node:f . node:h owl:sameAs node:i, node:j .",
        [
            wrong(same("a", "b"), same("a", "z")),
            wrong(same("c", "d")),
            wrong(same("e", "f"), same("e", "f", SKOS + "closeMatch")),
            wrong(same("h", "i"), same("h", "j")),
        ],
        "node:g { node:a owl:sameAs node:z } node:e skos:closeMatch node:f . "
        "node:h owl:sameAs node:j .",
    )


ROLES, NAMES = ("aut", "ill"), "abc"
CONTRIBUTIONS = st.lists(
    st.tuples(
        st.sampled_from(NAMES),
        st.sets(st.sampled_from(ROLES), min_size=1),
        st.sampled_from(["", "; a bf:PrimaryContribution", '; bf:note [ rdfs:label "x" ]']),
    ),
    min_size=1,
    max_size=6,
)
MOVES = st.dictionaries(
    st.tuples(st.sampled_from(ROLES), st.sampled_from(NAMES)),
    st.sampled_from([None, *NAMES]),
    min_size=1,
)


@pytest.mark.parametrize("profile", ["bibframe", "lobid"])
@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(CONTRIBUTIONS, MOVES)
def test_any_moves_among_lookalike_contributions_are_exact(profile, contributions, moves):
    nodes = [
        f"[ bf:agent person:{name} ; bf:role {', '.join(f'rel:{role}' for role in roles)} {more} ]"
        for name, roles, more in contributions
    ]
    members = f"( {' '.join(nodes)} )" if profile == "lobid" else ", ".join(nodes)
    links = {(role, name) for name, roles, _ in contributions for role in roles}
    found = [
        wrong(link("1", name, REL + role), target)
        for (role, name), target in moves.items()
        if (role, name) in links and target != name
    ]
    store = store_of(f"doc:1 bf:contribution {members} .")
    patch, after = repaired(store, findings_of(*found), profile=profile)
    if refused := patch.having(Status.REFUSED):
        # A list that credits one person twice may be refused, but is never patched wrongly.
        assert profile == "lobid"
        assert len({name for name, _, _ in contributions}) < len(contributions)
        assert all("cannot be told from another" in outcome.reason for outcome in refused)
        return
    expected = {(role, moves.get((role, name), name)) for role, name in links}
    assert people(after, profile).get("1", []) == sorted(pair for pair in expected if pair[1])
