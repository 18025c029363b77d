import subprocess
import sys
from decimal import Decimal

import pytest
from rdflib import Graph

from sudoclink.namespaces import SL


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ('nameKey("Sam Harris")', "harris s"),
        ('nameKey("HARRIS, Samuel (1814-1899)"@en)', "harris s"),
        ('compatibleNames("GUIZOL, L.", "Léa Guizol")', True),
        ('compatibleNames("Martin, Anne", "Martin, Alain")', False),
        ('titleKey("L\'Été / Albert Camus")', "ete"),
        ('titleSimilarity("Tides", "The tiles")', Decimal("0.8")),
        ('titleSimilarity("Tides", "The tiles") >= 0.8', True),
        ('titleSimilarity("", "")', None),
        ('nameKey("...")', None),
        ("nameKey(<urn:example:a>)", None),
        ('compatibleNames("Martin")', None),
        ("titleKey(?unbound)", None),
    ],
)
def test_functions(call, expected):
    query = (
        f"PREFIX sl: <{SL}> SELECT ?answer ?row {{ BIND(1 AS ?row) BIND(sl:{call} AS ?answer) }}"
    )
    ((answer, _),) = Graph().query(query)
    assert (None if answer is None else answer.toPython()) == expected


@pytest.mark.parametrize("first", ["rdflib.plugins.sparql", "sudoclink.rdflib_plugin"])
def test_the_entry_point_is_light_whatever_is_imported_first(first):
    script = f"""
import sys, {first}
from rdflib.plugins.sparql import CUSTOM_EVALS
assert "sudoclink" in CUSTOM_EVALS
assert not {{"numpy", "pyoxigraph", "rapidfuzz", "cyclopts"}} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
