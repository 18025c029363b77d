import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sudoclink.institutions import KnownInstitution, resolve_institutions


def tops(strings, known=()):
    found = resolve_institutions(strings, known)
    return [found.institutions_of(text) for text in strings]


@pytest.mark.parametrize(
    "strings",
    [
        ["Xiao Shan University", "Xiaoshan University"],
        ["University of Strathclyde", "University of Strathcylde"],
        ["Keele Hydrographic Institute", "Keele Hydrogr. Inst., Keele"],
        ["Deutsches Elektronen-Synchrotron (DESY), Hamburg", "DESY"],
        ["Norwegian University of Science and Technology", "Dept. of Physics, NUST"],
        ["Brock University, Hamilton", "Univ Brock Hamilton"],
        ["Georg-August-Universität Göttingen", "University of Goettingen"],
        ["Mercator Observatory, University of Keele", "Mercator Observatory"],
        ["Kepler-Gesellschaft", "Kepler-Institut für Optik, Jena"],
        ["University of Oregon, Eugene", "University of Oregon"],
        ["University of Texas, El Paso", "University of Texas at El Paso"],
    ],
)
def test_one_institution(strings):
    [found] = set(tops(strings))
    assert len(found) == 1


@pytest.mark.parametrize(
    "strings",
    [
        ["Henan University", "Hunan University"],
        ["Lincoln University, New Zealand", "University of Lincoln, UK"],
        ["Institute of Physics, Prague", "Institute of Physics, Zagreb"],
        ["University of Texas, Austin", "University of Texas, El Paso", "University of Texas"],
        ["Madras Institute of Technology, India", "Milan Institute of Technology, Italy", "MIT"],
        ["Mercator Observatory, Keele University, Keele", "Mercator Observatory, Ghent"],
        ["Karl-Marx-Universität Jena", "Otto-Hahn-Universität Jena", "Universität Jena"],
        ["France. Ministère de la culture", "Ministère de la culture, Rabat, Maroc"],
    ],
)
def test_different_institutions(strings):
    found = tops(strings)
    assert all(found)
    assert len(set(found)) == len(strings)


def test_a_unit_that_two_faculties_have_is_given_to_neither():
    strings = [f"Univ Keele, {faculty}Inst Anat" for faculty in ("", "Fac Med, ", "Fac Vet, ")]
    found = resolve_institutions(strings)
    [keele] = found.children()
    assert {
        unit.name: [u.name for u in found.children(unit)] for unit in found.children(keele)
    } == {
        "Fac Med": ["Inst Anat"],
        "Fac Vet": ["Inst Anat"],
        "Inst Anat": [],
    }
    assert found.mentions[keele.iri] == 3


KNOWN = [
    KnownInstitution("ku", ("KU Leuven", "Université de Louvain"), (), "Leuven", "BE"),
    KnownInstitution("nz", ("Lincoln University",), (), "Lincoln", "NZ"),
    KnownInstitution("us", ("Lincoln University",), (), "Oxford", "US"),
    KnownInstitution("ep", ("The University of Texas at El Paso",), ("UTEP",), "El Paso", "US"),
    KnownInstitution("ip", ("Institute of Physics",), (), "Zagreb", "HR"),
    KnownInstitution("ac", ("Acme (Germany)",), (), "Kiel", "DE"),
    KnownInstitution("mo", ("Mercator Observatory",), (), "Keele", "GB"),
]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Lincoln University, New Zealand", "nz"),
        ("Lincoln University", None),
        ("University of Texas, El Paso, TX", "ep"),
        ("University of Texas, Austin", None),
        ("UTEP, USA", "ep"),
        ("UTEP", None),
        ("Institute of Physics, Zagreb", "ip"),
        ("Institute of Physics, Split", None),
        ("Institute of Physics", None),
        ("Acme GmbH", "ac"),
        ("Acme Ltd, Japan", None),
        ("Mercator Observatory, Keele University, Keele", "mo"),
        ("Institute of Physics, University of Zagreb, Zagreb", None),
    ],
)
def test_a_link_needs_the_name_and_no_doubt(text, expected):
    found = resolve_institutions([text], KNOWN)
    [iri] = found.placed[text]
    known = found.units[iri].known
    assert (known and known.identifier) == expected


def test_names_of_one_known_institution_are_joined():
    strings = ["KU Leuven", "University of Louvain"]
    assert len(set(tops(strings))) == 2
    assert len(set(tops(strings, KNOWN))) == 1


NAMES = [
    *(
        "Univ Keele",
        "Keele University",
        "Univ Yale",
        "Univ Clin",
        "Fac Med",
        "Fac Law",
        "Inst Anat",
    ),
    *(
        "Dept Anat",
        "Inst Law",
        "Mercator Lab",
        "Kepler Society",
        "Kepler Institute",
        "ABC",
        "Paris",
    ),
    *("Acme Bionic Center", "France", "Spain"),
]
STRINGS = st.lists(st.lists(st.sampled_from(NAMES), max_size=5).map(", ".join), max_size=12)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(STRINGS)
def test_the_hierarchy_is_acyclic_and_free_of_the_order_of_its_input(strings):
    found = resolve_institutions(strings, KNOWN)
    assert found == resolve_institutions(strings[::-1], KNOWN[::-1])

    def roots(iri, path=()):
        assert iri not in path
        parents = found.units[iri].parents
        return {root for up in parents for root in roots(up, (*path, iri))} or {iri}

    for iri, unit in found.units.items():
        assert roots(iri) == set(unit.institutions)
        assert 0 < found.mentions[iri] <= len(strings)
