"""Files that are large enough to load through a pipe, and answers that are read as columns."""

import gzip

import pyoxigraph as ox
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sudoclink.errors import InputError
from sudoclink.store import Query, open_source, scratch_source
from sudoclink.store.files import piping
from sudoclink.store.statements import bare

SIZE = 60_000
LINES = [
    f'<http://example.org/{n}> <http://example.org/p> "é {n}" .\n'.encode() for n in range(SIZE)
]
WHOLE = b"".join(LINES)


@pytest.fixture(params=["with a pipe", "without"])
def has_pipe(request, monkeypatch, tmp_path):
    if request.param == "without":
        monkeypatch.setattr(piping, "_DESCRIPTORS", tmp_path / "absent")
    return request.param != "without"


def test_a_large_file_loads_whole_beside_other_work(tmp_path, has_pipe):
    (path := tmp_path / "a.nt.gz").write_bytes(gzip.compress(WHOLE, 1))
    calls = []
    with open_source(path, meanwhile=lambda: calls.append(1)) as source:
        assert sum(1 for _ in source.triples()) == SIZE
    assert len(calls) == has_pipe


@pytest.mark.parametrize("line", [3000, SIZE])
@pytest.mark.parametrize(
    ("fault", "cause"), [(b"<a b> .\n", "Invalid IRI"), (b'"\xff" .\n', "the text is not in")]
)
def test_a_fault_in_a_large_file_is_told_at_its_line(tmp_path, has_pipe, line, fault, cause):
    (path := tmp_path / "a.nt").write_bytes(b"".join([*LINES[:line], fault, *LINES[line:]]))
    with pytest.raises(InputError, match=rf"a\.nt, line {line + 1}: {cause}"):
        open_source(path)


def test_a_large_archive_that_is_cut_short_is_refused(tmp_path, has_pipe):
    (path := tmp_path / "a.nt.gz").write_bytes(gzip.compress(WHOLE, 1)[:-9000])
    with pytest.raises(InputError, match="damaged or cut short"):
        open_source(path)


def test_an_interruption_ends_an_endless_load():
    def interrupt():
        raise KeyboardInterrupt

    def read(path):
        with path.open("rb") as pipe:
            while pipe.read(1 << 16):
                pass

    with pytest.raises(KeyboardInterrupt):
        piping.read_by_path(iter(lambda: WHOLE, None), read, interrupt)


NODES = st.sampled_from([ox.NamedNode("urn:a"), ox.NamedNode("urn:b"), ox.NamedNode("urn:e\u0301")])
PLAIN = st.text("<>e\u0301 ", max_size=3).map(ox.Literal)
OTHERS = st.one_of(
    st.text('<>"\t\n\\', max_size=3).map(ox.Literal),
    st.sampled_from([ox.Literal(1), ox.Literal("a", language="fr"), ox.BlankNode("b")]),
    st.builds(ox.Triple, NODES, NODES, NODES),
)
ANSWERS = st.one_of(
    st.lists(st.builds(ox.Triple, NODES, NODES, objects), max_size=5)
    for objects in (NODES, PLAIN, NODES | PLAIN, NODES | PLAIN | OTHERS)
)


@given(ANSWERS, st.sampled_from(["?s ?p ?o", "?s <urn:p> ?o", "?o <urn:p> ?s", "?o a <urn:c>"]))
def test_columns_hold_what_the_query_constructs(triples, template):
    query = Query(f"CONSTRUCT {{ {template} }} WHERE {{ ?s ?p ?o }}")
    with scratch_source(triples) as source:
        found = {row for part in source.statement_parts(query) for row in part}
        assert found == {tuple(map(bare, triple)) for triple in source.construct(query)}
