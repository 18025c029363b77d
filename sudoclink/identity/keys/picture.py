"""The lattice of candidate keys as a picture."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from sudoclink.arrays import Ints, among
from sudoclink.identity.keys.candidates import Candidate, ranked
from sudoclink.identity.keys.layout import Point, arrange
from sudoclink.identity.keys.wording import classes_text, comparison_text, rule_text

MAX_CHOSEN = 40
MAX_OTHERS = 16
_COLUMNS = 40
_CHARACTER, _LINE, _PADDING, _MARGIN, _HEADER = 7.3, 17, 10, 24, 76
_LEGEND = (
    "= the same values    ~ a shared value    A ↔ B: left and right    ≈ a lower bound",
    "Going down a line adds conditions and keeps some of the links. Chosen keys are numbered.",
)
_STYLE = """
text { font: 12px "DejaVu Sans Mono", Menlo, Consolas, monospace; fill: #1d2733; white-space: pre }
.heading, .classes { font-weight: bold } .heading { font-size: 15px }
.note, .scores { fill: #4d5966 }
path { fill: none; stroke: #7d8996; stroke-width: 1.2 }
g rect { fill: #f6f7f9; stroke: #aab3bd }
g.chosen rect { fill: #e2efff; stroke: #0b57b0; stroke-width: 3 }
"""


@dataclass(frozen=True, slots=True)
class Box:
    lines: list[tuple[str, str]]
    """Each line's role and text."""
    rule: str
    chosen: bool


@dataclass(frozen=True, slots=True)
class Diagram:
    heading: str
    boxes: list[Box]
    edges: list[tuple[int, int]]
    """From a key to each of the most general keys that refine it."""


def diagram(chosen: Sequence[Candidate], candidates: Sequence[Candidate]) -> Diagram:
    ranks = {each.key: rank for rank, each in enumerate(chosen, 1)}
    shown = [(each, each.links()) for each in chosen[:MAX_CHOSEN]]
    taken = len(shown)
    for other in ranked(each for each in candidates if each.key not in ranks):
        if len(shown) == taken + MAX_OTHERS:
            break
        links = other.links()
        if not any(np.array_equal(links, known) for _, known in shown):
            shown.append((other, links))
    shown.sort(key=lambda entry: -len(entry[1]))
    part = f"{taken} of " if taken < len(chosen) else ""
    heading = f"Link keys: {part}{len(chosen)} chosen, and the {len(shown) - taken} best others"
    boxes = [_box(each, len(links), ranks.get(each.key)) for each, links in shown]
    return Diagram(heading, boxes, _covering([links for _, links in shown]))


def _covering(link_sets: list[Ints]) -> list[tuple[int, int]]:
    below = np.array(
        [[len(b) < len(a) and bool(among(b, a).all()) for b in link_sets] for a in link_sets], bool
    ).reshape(len(link_sets), len(link_sets))
    return [(upper, lower) for upper, lower in np.argwhere(below & ~(below @ below)).tolist()]


def _box(candidate: Candidate, links: int, rank: int | None) -> Box:
    key = candidate.key
    coverage, discriminability = map(float, candidate.scores)
    parts = [("classes", (f"{rank}. " if rank else "") + classes_text(key).en)]
    parts += [
        ("condition", f"{'=' if each.equal else '~'} {comparison_text(each)}")
        for each in key.conditions
    ]
    parts.append(("scores", f"{'' if candidate.exact else '≈'}{links:,} link{'s' * (links != 1)}"))
    parts.append(("scores", f"coverage {coverage:.2f}, discr. {discriminability:.2f}"))
    lines = [(role, line) for role, text in parts for line in _wrapped(text)]
    return Box(lines, rule_text(key).en, rank is not None)


def _wrapped(text: str) -> list[str]:
    """Long paths break after a slash. The zero-width space only marks the place."""
    lines = textwrap.wrap(text.replace("/", "/\u200b "), _COLUMNS, subsequent_indent="  ")
    return [line.replace("\u200b ", "").replace("\u200b", "") for line in lines]


def dot(lattice: Diagram) -> str:
    lines = [
        "digraph link_keys {",
        f'  label="{lattice.heading}"; labelloc=t;',
        '  node [shape=box, style=rounded, fontname="monospace"];',
        "  edge [arrowhead=none];",
    ]
    for number, box in enumerate(lattice.boxes):
        label = "".join(
            text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + "\\l"
            for _, text in box.lines
        )
        lines.append(f'  key{number} [label="{label}"{", penwidth=3" * box.chosen}];')
    lines += [f"  key{upper} -> key{lower};" for upper, lower in lattice.edges]
    return "\n".join([*lines, "}", ""])


def svg(lattice: Diagram) -> str:
    sizes = [
        (
            2 * _PADDING + _CHARACTER * max(len(text) for _, text in box.lines),
            2.0 * _PADDING + _LINE * len(box.lines),
        )
        for box in lattice.boxes
    ]
    page = arrange(sizes, lattice.edges)
    width = 2 * _MARGIN + max(page.width, _CHARACTER * max(map(len, _LEGEND)))
    height = 2 * _MARGIN + _HEADER + page.height
    view = f"{-_MARGIN} {-_MARGIN - _HEADER} {width:.0f} {height:.0f}"
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=view)
    root.attrib |= {"width": f"{width:.0f}", "height": f"{height:.0f}"}
    SubElement(root, "title").text = lattice.heading
    SubElement(root, "style").text = _STYLE
    _rectangle(root, (-_MARGIN, -_MARGIN - _HEADER), (width, height)).set("fill", "white")
    _text(root, (0, 12 - _HEADER), "heading", lattice.heading)
    for number, note in enumerate(_LEGEND):
        _text(root, (0, 34 - _HEADER + number * _LINE), "note", note)
    for line in page.lines:
        SubElement(root, "path", d=_curve(line))
    for number, box in enumerate(lattice.boxes):
        x, y = page.corners[number]
        group = SubElement(root, "g", {"class": "chosen" if box.chosen else "other"})
        SubElement(group, "title").text = box.rule
        _rectangle(group, (x, y), sizes[number]).set("rx", "6")
        for row, (role, text) in enumerate(box.lines, 1):
            _text(group, (x + _PADDING, y + _PADDING + row * _LINE - 5), role, text)
    return tostring(root, encoding="unicode") + "\n"


def _curve(points: list[Point]) -> str:
    segments = [
        f"C{x0:.0f} {(y0 + y1) / 2:.0f} {x1:.0f} {(y0 + y1) / 2:.0f} {x1:.0f} {y1:.0f}"
        for (x0, y0), (x1, y1) in pairwise(points)
    ]
    return f"M{points[0][0]:.0f} {points[0][1]:.0f}" + "".join(segments)


def _rectangle(parent: Element, corner: Point, size: Point) -> Element:
    names = ("x", "y", "width", "height")
    numbers = (f"{number:.0f}" for number in (*corner, *size))
    return SubElement(parent, "rect", dict(zip(names, numbers, strict=True)))


def _text(parent: Element, start: Point, role: str, text: str) -> None:
    place = {"x": f"{start[0]:.0f}", "y": f"{start[1]:.0f}", "class": role}
    SubElement(parent, "text", place).text = text
