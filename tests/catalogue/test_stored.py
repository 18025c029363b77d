"""A catalogue that waits in a temporary file is the one that is read into memory."""

from pathlib import Path

import pytest

from sudoclink.catalogue import read_catalogue
from sudoclink.catalogue.sharded import shards, spool, stored
from sudoclink.catalogue.sharded.stored import store_catalogue
from sudoclink.errors import OutputError
from sudoclink.store import open_source

VOCABULARIES = sorted((Path(__file__).parent / "vocabularies").glob("*.ttl"))
EXAMPLE = Path(__file__).parents[2] / "examples" / "catalogue.ttl"


@pytest.mark.parametrize("path", [EXAMPLE, *VOCABULARIES], ids=lambda path: path.stem)
def test_the_same_records_in_the_same_order(path, monkeypatch, tmp_path):
    monkeypatch.setattr(shards, "_BYTES_IN_SHARD", 1)
    monkeypatch.setattr(spool, "_BYTES_IN_MEMORY", 100)
    monkeypatch.setattr(stored, "_RECORDS_IN_A_PART", 3)
    with open_source(path) as source, store_catalogue(source, scratch=tmp_path) as kept:
        whole = read_catalogue(source)
        assert kept.profile == whole.profile
        assert list(kept.documents) == list(whole.documents.values())
        assert list(kept.authorities) == list(whole.authorities.values())
    assert not list(tmp_path.iterdir())


def test_records_by_place_and_by_iri():
    with open_source(EXAMPLE) as source, store_catalogue(source) as (_, documents, _):
        listed = list(read_catalogue(source).documents.values())
        assert (documents[0], documents[-1], documents[2:9:3]) == (
            listed[0],
            listed[-1],
            listed[2:9:3],
        )
        assert documents.places(["", listed[4].iri, listed[4].iri + "x", "urn:last"]) == {4}
        with pytest.raises(IndexError):
            documents[len(listed)]


def test_a_scratch_folder_that_fails_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(spool, "_BYTES_IN_MEMORY", 100)
    with (
        open_source(EXAMPLE) as source,
        pytest.raises(OutputError, match=r"gone.*--scratch"),
        store_catalogue(source, scratch=tmp_path / "gone"),
    ):
        pass
