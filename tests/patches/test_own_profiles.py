"""A user's own profile, with templates or without."""

import pytest

from sudoclink.errors import InputError
from sudoclink.patches import Status
from tests.patches.cases import AUT, findings_of, link, missing, plan, store_of, wrong
from tests.patches.test_shapes import check

PROLOGUE = "PREFIX node: <http://example.org/node/>\n"


def profile(folder, pattern, **templates):
    (folder / "profile.toml").write_text("format = 1\n")
    for name, variable, test in (
        ("links", "authority", "isIRI"),
        ("unlinked", "value", "isLiteral"),
    ):
        (folder / f"{name}.rq").write_text(
            f"{PROLOGUE}CONSTRUCT {{ ?document ?role ?{variable} }} WHERE {{ "
            f"{pattern.replace('?who', '?' + variable)} FILTER({test}(?{variable})) "
            f"BIND(<{AUT}> AS ?role) }}"
        )
    for name, text in templates.items():
        (folder / f"{name}.ru").write_text(PROLOGUE + text)
    return folder


CREDIT = "?document node:credit ?c . ?c node:who ?who"
SHAPES = {
    "a node between": (CREDIT, "doc:1 node:credit [ node:who {} ; node:rank 1 ] ."),
    "two IRIs between": (
        "?document node:team/node:credit/node:who ?who",
        "doc:1 node:team node:t . node:t node:credit node:c . node:c node:who {} .",
    ),
    "a node that points at both": (
        "?c node:on ?document ; node:who ?who",
        "[ node:on doc:1 ; node:who {} ] .",
    ),
    "from the person": ("?who node:wrote ?document", "{} node:wrote doc:1 ."),
}
REST = " doc:1 node:about person:a . person:a a foaf:Person . person:b a foaf:Person ."


@pytest.mark.parametrize("shape", SHAPES)
def test_a_link_is_moved_in_any_shape_that_the_profile_reads(tmp_path, shape):
    pattern, data = SHAPES[shape]
    before, after = (data.format(who) + REST for who in ("person:a", "person:b"))
    check(profile(tmp_path, pattern), before, [wrong(link("1", "a"), "b")], after)


@pytest.mark.parametrize("shape", ["a node between", "a node that points at both"])
def test_a_link_is_removed_or_made_without_templates(tmp_path, shape):
    pattern, data = SHAPES[shape]
    folder = profile(tmp_path, pattern)
    check(folder, data.format("person:a") + REST, [wrong(link("1", "a"))], REST)
    before, after = (data.format(who) + REST for who in ('"Li, Na"', "person:b"))
    check(folder, before, [missing(link("1", "b"), "Li, Na")], after)


def test_a_template_changes_the_copies_that_the_profile_does_not_read(tmp_path):
    relink = """DELETE { $document node:lead $old } INSERT { $document node:lead $new }
        WHERE { $document node:lead $old }"""
    data = "doc:1 node:credit [ node:who person:{0} ] ; node:lead person:{0} ."
    folder = profile(tmp_path, CREDIT, relink=relink)
    check(folder, data.format("a"), [wrong(link("1", "a"), "b")], data.format("b"))


def careless(folder, **templates):
    store = store_of("doc:1 node:credit [ node:who person:a ], [ node:who person:c ] .")
    findings = findings_of(wrong(link("1", "a"), "b"))
    return plan(store, findings, profile=profile(folder, CREDIT, **templates))


def test_a_template_that_harms_another_link_is_not_obeyed(tmp_path):
    patch = careless(tmp_path, relink="DELETE WHERE { $document node:credit ?credit }")
    assert "intended links" in patch.having(Status.REFUSED)[0].reason
    assert patch.update.requests == []


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("relink", "CLEAR ALL", "relink.ru, line 2: a template cannot use CLEAR"),
        ("relink", "DELETE WHERE { $doc ?p ?o }", r"line 2: \$doc is not one of \$document"),
        ("relink", "DELETE { $document", "relink.ru: "),
        ("relnik", "", "relnik.ru: no template has this name"),
    ],
)
def test_a_faulty_template_is_named(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        careless(tmp_path, **{name: text})
