"""Two descriptions, face to face."""

from sudoclink.identity.side_by_side import Row, side_by_side
from sudoclink.store import open_source
from tests.identity.building import A, B, store_of

TWO = """
a:1 :name "Ada Marsh" ; :born 1950 ; :home [ :town "Leeds" ] ; :shoe 38 ; owl:sameAs b:1 .
b:1 other:label "Ada Marsch" ; other:born "1972-03-04" ; other:city "LEEDS" ; other:pet b:2 .
"""


def test_paths_pair_by_name_or_by_value():
    shown = side_by_side(open_source(store_of(TWO)), A + "1", B + "1")
    assert (shown.left_label, shown.right_label) == ("Ada Marsh", "Ada Marsch")
    assert shown.rows == (
        Row("born", "born", ("1950",), ("1972-03-04",), "different"),
        Row("name", "label", ("Ada Marsh",), ("Ada Marsch",), "similar"),
        Row("home/town", "city", ("Leeds",), ("LEEDS",), "same"),
        Row("shoe", "", ("38",), (), "one-sided"),
        Row("", "pet", (), (B + "2",), "one-sided"),
    )


def test_paths_of_different_shapes_pair_by_their_topic():
    text = """a:1 :is_in_city [ :name "Leeds" ] ; :category "French" .
        b:1 :city "Hull" ; :hasCategory [ :name "Thai" ] ."""
    shown = side_by_side(open_source(store_of(text)), A + "1", B + "1")
    assert {(row.left, row.right) for row in shown.rows} == {
        (("Leeds",), ("Hull",)),
        (("French",), ("Thai",)),
    }


def test_an_undescribed_resource_has_no_values():
    shown = side_by_side(open_source(store_of(TWO)), A + "1", B + "gone")
    assert shown.right_label is None
    assert {row.agreement for row in shown.rows} == {"one-sided"}
