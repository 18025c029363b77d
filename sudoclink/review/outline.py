"""What the queue needs of a run, and a quick way to get it from a large file.

Nine tenths of a file of findings is evidence and wording, of which a reviewer sees a little at a
time. In Turtle as sudoclink lays it out, each finding can be left unparsed until it is opened.
"""

import json
import re
from collections import Counter
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import pyoxigraph as ox

from sudoclink.errors import InputError
from sudoclink.findings import Assessment, Findings, Proposal, ProposalKind, Run, Verdict
from sudoclink.findings.decoding import Decoder
from sudoclink.findings.runs import FORMAT_VERSION
from sudoclink.findings.syntax import Turtle
from sudoclink.findings.views import FLAGGED
from sudoclink.review.items import Finding, Item, items_to_review
from sudoclink.terms import Link, Text

_HEADER = Turtle.header.encode()
_UNREAD = Text("", "")
_KINDS = {"Merge": ProposalKind.MERGE, "MissingLink": ProposalKind.MISSING_LINK}
_COUNTED = ("invalid", "doubtful", "merges", "missing-links")
# No string holds a raw line break, so a blank line always ends a node.
_NEXT_PART = re.compile(
    rb"\n\n(?!<urn:sudoclink:evidence:|<[^>]*> a sl:NewAuthority "
    rb"|<urn:sudoclink:proposal:(?:[^\n]*\n){7}    sl:rank )"
)
_HEAD = re.compile(
    rb"<urn:sudoclink:\w+:\w+> a sl:(?:Assessment|Proposal) ;\n    a rdf:Statement ;\n"
    rb"    rdf:subject <([^>\\]*)> ;\n    rdf:predicate <([^>\\]*)> ;\n"
    rb"    rdf:object <([^>\\]*)> ;\n"
    rb"    sl:(?:verdict|kind) sl:(Invalid|Doubtful|Undecided|Valid|Merge|MissingLink) ;\n"
    rb'(?:    sl:confidence (0\.\d+|1\.0) ;\n)?(?:    sl:personName (".*") ;\n)?'
)


class Outline(NamedTuple):
    run: Run
    items: list[Item]
    labels: dict[str, str]

    @classmethod
    def of(cls, findings: Findings) -> "Outline":
        items = items_to_review(findings.as_batch(), findings.run.job)
        return cls(findings.run, items, dict(findings.labels))


def skim(path: Path) -> Outline | None:
    """None unless the file is one finished run in our own layout, with all that it counted."""
    with path.open("rb") as stream:
        if stream.read(len(_HEADER)) != _HEADER:
            return None
        text = stream.read()
    cuts = [0, *(match.end() for match in _NEXT_PART.finditer(text)), len(text)]
    spans, rest = [], []
    try:
        for start, end in pairwise(cuts):
            if not (head := _HEAD.match(text, start)):
                rest.append(text[start:end])
            elif finding := _skeleton(head):
                spans.append((finding, slice(start, end)))
        decoder = _decoder(b"".join(rest), path)
        [node] = decoder.run_nodes
        run, others = decoder.run(node), decoder.batch()
    except (InputError, ValueError):
        return None
    items = [Item(one, run.job, partial(_whole, text, span, path)) for one, span in spans]
    counts = Counter(map(_counted_as, items))
    if (
        not run.finished
        or others.assessments
        or others.proposals
        or decoder.format_versions(node) != {str(FORMAT_VERSION)}
        or len(decoder.start_times(node)) > 1
        or any(counts[name] != run.counts.get(name) for name in _COUNTED)
    ):
        return None
    return Outline(run, items, dict(others.labels))


def _skeleton(head: re.Match[bytes]) -> Finding | None:
    subject, predicate, target, sort, confidence, name = map(bytes.decode, head.groups(b""))
    link = Link(subject, predicate, target)
    if sort in _KINDS:
        written = json.loads(name) if name else ""
        return Proposal(_KINDS[sort], link, float(confidence), _UNREAD, name=written)
    return Assessment(link, Verdict(sort), float(confidence), _UNREAD) if sort in FLAGGED else None


def _counted_as(item: Item) -> str:
    if isinstance(item.finding, Assessment):
        return item.finding.verdict.lower()
    return f"{item.finding.kind}s"


def _whole(text: bytes, span: slice, path: Path) -> Finding:
    batch = _decoder(text[span], path).batch()
    findings: tuple[Finding, ...] = (*batch.assessments, *batch.proposals)
    return findings[0]


def _decoder(text: bytes, path: Path) -> Decoder:
    quads = ox.parse(_HEADER + text, ox.RdfFormat.TURTLE)
    try:
        return Decoder(((s.value, p.value, o.value) for s, p, o, _ in quads), str(path))
    except (SyntaxError, AttributeError) as error:
        raise InputError(f"{path}: the findings are damaged: {error}") from None
