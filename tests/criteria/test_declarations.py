"""A user's own criteria and changes, good and bad."""

import re

import pytest

from sudoclink.criteria import Comparison, load_criteria
from sudoclink.errors import InputError
from sudoclink.resources import ONTOLOGY
from tests.criteria.building import C9, PREFIXES, declare, entity, judged

LEVEL = 'cr:level [ cr:symbol "+" ; cr:atLeast 1 ; rdfs:label "alike" ]'
DENSE = f':mine a cr:Criterion ; cr:query "q.rq" ; cr:comparator cr:SharedValues ; {LEVEL} .'
SPARSE = ':mine a cr:Criterion ; cr:query "q.rq" ; cr:level [ cr:symbol "-" ; rdfs:label "odd" ] .'
VALUES = "CONSTRUCT { ?e cr:value ?v } WHERE { ?e ce:series ?v }"


def test_a_changed_threshold_keeps_the_rest_and_changes_the_words(tmp_path):
    declare(tmp_path, 'cr:date cr:level [ cr:symbol "-" ; cr:atLeast 30 ] .')
    criteria = load_criteria("C9", tmp_path)
    gaps = [judged("date", entity(date=1900), entity(date=y), criteria) for y in (1929, 1930, 2000)]
    assert gaps == ["neutral", "-", "--"]
    assert criteria["date"].describe(-1).en == "published at least 30 years apart"
    assert [name for name in criteria if criteria[name].is_customised] == ["date"]
    assert criteria.fingerprint != C9.fingerprint


@pytest.mark.parametrize("pairs", ["?a ce:comparedWith ?b .", ""])
def test_a_query_may_construct_the_edges(tmp_path, pairs):
    query = f"""CONSTRUCT {{ ?a cr:minus1 ?b }}
        WHERE {{ {pairs} ?a ce:role "cmp" . ?b ce:series ?s FILTER (STRSTARTS(?s, "Law")) }}"""
    criteria = load_criteria("mine", declare(tmp_path, SPARSE, q=query))
    assert judged("mine", entity(role="cmp"), entity(series="Lawbooks"), criteria) == "-"
    assert judged("mine", entity(role="cmp"), entity(series="Songs"), criteria) == "neutral"


def test_sets_and_tiers(tmp_path):
    text = ":ours a cr:CriteriaSet ; cr:member cr:C7, :mine ; cr:tiers ((cr:title :mine) cr:date) ."
    declare(tmp_path, DENSE + text, q=VALUES)
    criteria = load_criteria("ours,-role", tmp_path)
    assert "role" not in criteria
    assert [criteria[name].tier for name in ("mine", "title", "date", "thesis")] == [0, 0, 1, 2]
    assert next(iter(load_criteria("ours", tmp_path, "role > date"))) == "role"


@pytest.mark.parametrize(
    ("turtle", "message"),
    [
        (":mine a cr:Criterion ;; oops", "line 6"),
        (":a :b :c .", "declares no criterion"),
        (f"cr:dates {LEVEL} .", "Did you mean date?"),
        (DENSE.replace(":mine", "[]"), "needs an IRI"),
        (DENSE.replace("q.rq", "absent.rq"), "no such file"),
        (DENSE.replace("SharedValues", "SharedValue"), "Did you mean cr:SharedValues?"),
        (DENSE.replace("atLeast", "atleast"), "Did you mean cr:atLeast?"),
        (DENSE.replace("cr:atLeast 1 ;", ""), "needs a condition"),
        (DENSE.replace("atLeast 1", 'atLeast "0,8"'), "needs a number"),
        (DENSE.replace("atLeast 1", "atLeast 1, 2"), "exactly one value"),
        (DENSE.replace('"+"', '"+-"'), "is not always, never"),
        (DENSE.replace('; rdfs:label "alike"', ""), "needs an rdfs:label"),
        (DENSE.replace(LEVEL, ""), "at least one cr:level"),
        (DENSE.replace(LEVEL, f"{LEVEL} ; {LEVEL}"), "declared twice"),
        (DENSE.replace("cr:comparator cr:SharedValues ;", ""), "needs a cr:comparator"),
        ('cr:title cr:level [ cr:symbol "+" ; cr:atLeast 50 ] .', "from 0 to 1"),
        ('cr:domain cr:level [ cr:symbol "-" ; cr:allPairs "distant" ] .', "not a grade"),
        (f"cr:appellation {LEVEL.replace('+', 'always')} .", "never proves one person"),
        ('cr:thesis cr:first [ ce:rol "aut" ] .', "Did you mean ce:role?"),
        (":s a cr:CriteriaSet ; cr:member :s .", "contains itself"),
        (":s a cr:CriteriaSet ; cr:member cr:titel .", "Did you mean title?"),
        ("cr:C7 cr:tiers (cr:title cr:title) .", "ranks title twice"),
        ("cr:C7 cr:tiers cr:title .", "needs a list"),
    ],
)
def test_a_bad_declaration(tmp_path, turtle, message):
    with pytest.raises(InputError, match=rf"(?s)mine\.ttl.*{re.escape(message)}"):
        load_criteria("C7", declare(tmp_path, turtle, q=VALUES))


@pytest.mark.parametrize(
    ("turtle", "query", "message"),
    [
        (DENSE, VALUES.replace("?v }", "?v", 1), ""),
        (DENSE, "SELECT * { ?e ce:series ?v }", "CONSTRUCT is expected"),
        (DENSE, VALUES.replace("series", "serie"), "Did you mean ce:series?"),
        (DENSE, VALUES.replace("cr:value", "cr:plus1"), "allows only cr:value"),
        (DENSE, VALUES.replace("cr:value", ":value"), "never constructs cr:value"),
        (DENSE, VALUES.replace("ce:series", ":series"), "reads no attribute"),
        (DENSE, VALUES.replace("?e ce:series ?v", "SERVICE <urn:x:y> { ?e ?p ?v }"), "SERVICE"),
        (DENSE, VALUES.replace("?e cr:", ":other cr:"), "needs a contextual entity"),
        (DENSE.replace("SharedValues", "IntervalGap"), VALUES, "compares numbers"),
        (SPARSE, "CONSTRUCT { ?a cr:minus2 ?a } { ?a ce:series ?v }", "allows only cr:minus1"),
        (SPARSE, "CONSTRUCT { ?a cr:minus1 ?v } { ?a ce:series ?v }", "needs a contextual entity"),
    ],
)
def test_a_bad_query(tmp_path, turtle, query, message):
    declare(tmp_path, turtle, q=query)
    with pytest.raises(InputError, match=rf"(?s)q\.rq.*{re.escape(message)}"):
        Comparison(
            [entity(series="a"), entity(series="b")], load_criteria("mine", tmp_path)
        ).graph()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["C8"], "no criterion or set named 'C8'"),
        ([""], "No criteria are selected"),
        (["-role"], "Start from a set"),
        (["C7", "absent"], "no such folder"),
        (["C7", (), "domain > title"], "not selected"),
        (["C7", (), "title > title"], "twice"),
    ],
)
def test_a_bad_selection(arguments, message):
    with pytest.raises(InputError, match=message):
        load_criteria(*arguments)


@pytest.mark.parametrize("content", [b"<urn:a> <urn:b> .", b'<urn:a> <urn:b> "\xe9" .'])
def test_an_error_offers_no_option_that_only_sources_take(tmp_path, content):
    (tmp_path / "mine.ttl").write_bytes(content)
    with pytest.raises(InputError, match=r"mine\.ttl, line 1") as refusal:
        load_criteria("C7", tmp_path)
    assert " --" not in str(refusal.value)


@pytest.mark.parametrize(("encoding", "delimiter"), [("utf-8-sig", ";"), ("utf-16", "\t")])
def test_files_as_windows_saves_them(tmp_path, encoding, delimiter):
    table = (ONTOLOGY / "criteria" / "dewey.csv").read_text().replace(",", delimiter)
    for name, text in {
        "ours.csv": f"Our distances\n\n{table.upper()}\n\n",
        "mine.TTL": PREFIXES + 'cr:domain cr:distances "ours.csv" ; rdfs:label "Me\u0301tier" .',
    }.items():
        (tmp_path / name).write_text(text, encoding, newline="\r\n")
    domain = load_criteria("C9", tmp_path)["domain"]
    assert (domain.distances, domain.label.fr) == (C9["domain"].distances, "Métier")


@pytest.mark.parametrize(
    ("row", "message"), [("4,510,far", "leading zeros"), ("004,510,remote", "grade 'remote'")]
)
def test_a_bad_table_of_distances(tmp_path, row, message):
    (tmp_path / "ours.csv").write_text(f"first,second,grade\n{row}\n")
    with pytest.raises(InputError, match=rf"ours\.csv, line 2.*{message}"):
        load_criteria("C9", declare(tmp_path, 'cr:domain cr:distances "ours.csv" .'))
