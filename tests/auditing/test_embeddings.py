"""Comparison by meaning, with a real sentence model."""

import os
from importlib.util import find_spec

import pytest

from sudoclink.auditing import embeddings
from sudoclink.auditing.embeddings import FITTED_FOR, Encoder
from sudoclink.errors import InputError
from sudoclink.progress import SILENT
from tests.auditing.shelves import EXAMPLE, Shelf, assessed

ON_BEES = (
    "Wintering of honey bees",
    "The swarm and how to catch it",
    "Rearing queens in a small apiary",
    "Diseases of the hive",
)


@pytest.fixture
def library():
    if find_spec("sentence_transformers") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The embeddings extra is missing.")


def test_without_the_extra_the_option_says_what_to_install(run, monkeypatch):
    monkeypatch.setattr(embeddings, "_LIBRARY", "a_library_that_is_not_installed")
    status, _, err = run("audit", EXAMPLE, "--embeddings", FITTED_FOR)
    assert status == 2
    assert "extra named embeddings" in err


def test_meaning_crosses_languages_and_a_second_run_loads_no_model(library, monkeypatch):
    shelf = Shelf()
    shelf.person("keeper")
    for number, title in enumerate(ON_BEES):
        shelf.book(f"own{number}", title, 1990 + number, "keeper")
    shelf.book("near", "L’élevage des abeilles", 1992, "keeper")
    shelf.book("far", "Le droit des sociétés anonymes", 1992, "keeper")
    plain, meant = shelf.audit(), shelf.audit(embeddings=FITTED_FOR)
    assert assessed(plain, "near").confidence == pytest.approx(
        assessed(plain, "far").confidence, abs=0.01
    )
    assert assessed(meant, "far").confidence < assessed(meant, "near").confidence
    weights = {found.criterion: found.weight for found in assessed(meant, "near").evidence}
    assert weights["meaning"] > 0

    monkeypatch.setattr(Encoder, "_model", None)
    assert shelf.audit(embeddings=FITTED_FOR).assessments == meant.assessments


def test_a_folder_without_a_model_is_named_after_a_warning_that_it_is_not_fitted(
    library, run, tmp_path
):
    status, _, err = run("audit", EXAMPLE, "--embeddings", tmp_path)
    assert status == 2
    assert "The weights were fitted for" in err
    with pytest.raises(InputError, match="no sentence model could be loaded"):
        Encoder(tmp_path, SILENT).learn(["A title"])


def test_a_late_translation_is_told_from_a_namesakes_book(library):
    shelf = Shelf()
    shelf.person("keeper", birth=1800, death=1870)
    for number, title in enumerate(ON_BEES):
        shelf.book(f"own{number}", title, 1840 + number, "keeper")
    shelf.book("near", "L’élevage des abeilles", 1992, "keeper")
    shelf.book("far", "Le droit des sociétés anonymes", 1992, "keeper")
    findings = shelf.audit(embeddings=FITTED_FOR)
    near, far = (
        sum(one.weight for one in assessed(findings, key).evidence if one.criterion == "posthumous")
        for key in ("near", "far")
    )
    assert far < near - 0.5
