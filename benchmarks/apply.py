"""Times `apply` on a generated catalogue: python benchmarks/apply.py [DOCUMENTS [REPAIRS]]."""

import sys
import time
from collections.abc import Iterator

import pyoxigraph as ox

from sudoclink.findings import (
    Assessment,
    Batch,
    Findings,
    Proposal,
    ProposalKind,
    Verdict,
    start_run,
)
from sudoclink.namespaces import REL
from sudoclink.patches import Status, execute, plan_patch
from sudoclink.store import open_source
from sudoclink.terms import Link, Text

BASE = "http://example.org/"
PROLOGUE = f"""@base <{BASE}> . @prefix rel: <{REL}> .
@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .
@prefix dc: <http://purl.org/dc/elements/1.1/> .
"""
TITLES = {"sudoc": 'dc:title "Title {}"', "bibframe": 'bf:title [ bf:mainTitle "Title {}" ]'}
AUTHORS = {
    "sudoc": "rel:aut <person/{}>",
    "bibframe": "bf:contribution [ a bf:Contribution ; bf:role rel:aut ; bf:agent <person/{}> ]",
}


def records(profile: str, documents: int) -> Iterator[str]:
    for at in range(documents):
        authors = (AUTHORS[profile].format(at // 10 + step) for step in range(3))
        yield f"<document/{at}> {TITLES[profile].format(at)} ; {' ; '.join(authors)} .\n"


def relinks(documents: int, repairs: int) -> Findings:
    why, found = Text("", ""), []
    for at in range(0, documents, documents // repairs)[:repairs]:
        old = Link(f"{BASE}document/{at}", REL + "aut", f"{BASE}person/{at // 10}")
        new = old._replace(object=f"{BASE}person/{at // 10 + 5}")
        repair = Proposal(ProposalKind.RELINK, new, 1, why, replaces=old)
        found.append(Assessment(old, Verdict.INVALID, 0, why, repairs=(repair,)))
    return Findings.collect(start_run("audit", []), [Batch(tuple(found))])


def main(documents: int = 50_000, repairs: int = 1_000) -> None:
    print("| profile | triples | repairs | prepare (CPU s) | execute | undo |")
    print("|---|---:|---:|---:|---:|---:|")
    for profile in AUTHORS:
        store = ox.Store()
        store.bulk_load(PROLOGUE + "".join(records(profile, documents)), ox.RdfFormat.TURTLE)
        findings = relinks(documents, repairs)
        marks = [time.process_time()]
        with open_source(store) as source:
            patch = plan_patch(findings, source, min_confidence=0.9, profile=profile)
        marks.append(time.process_time())
        for script in (patch.update, patch.undo):
            if not execute(script, store).as_planned:
                sys.exit(f"{profile}: {script.name} did not do what was planned.")
            marks.append(time.process_time())
        seconds = " | ".join(f"{marks[at + 1] - marks[at]:.1f}" for at in range(3))
        made = len(patch.having(Status.PLANNED))
        print(f"| {profile} | {len(store):,} | {made:,} | {seconds} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
