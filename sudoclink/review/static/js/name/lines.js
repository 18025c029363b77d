// Lines never cross text. Inner ones are arcs in a box's outer margin, and the others run in the
// channel between the two columns.

import { h, show, svg } from "../dom.js";
import { pick, symbol, t } from "../words.js";

const MARGIN = 42;
const MARK_PLACES = [0.5, 0.4, 0.6];
const MARKS = { split: "!", clash: "!", hard: "✕" };

export function reasonsInWords({ reasons }, criteria) {
  return reasons.map(([name, level]) => {
    const criterion = criteria.find((one) => one.name === name);
    const words = pick(criterion.levels.find((one) => one.level === level).label);
    return h(
      "div",
      h("strong", words),
      h("span.muted", ` (${pick(criterion.label)} ${symbol(level)})`),
    );
  });
}

const stroke = ({ kind, is_closeness }) => `${kind}.${is_closeness ? "solid" : "dotted"}`;

function mark(kind, x, y) {
  if (!MARKS[kind]) return null;
  const shape =
    kind === "hard"
      ? svg("rect", { x: -6, y: -6, width: 12, height: 12, rx: 2 })
      : svg("circle", { r: 5.5 });
  return svg("g.mark", { transform: `translate(${x} ${y})` }, shape, svg("text", MARKS[kind]));
}

export function sample(line) {
  return svg(
    "svg.sample",
    { width: 30, height: 14, "aria-hidden": "true" },
    svg(`g.edge.${stroke(line)}`, svg("path.ink", { d: "M1 7H29" }), mark(line.kind, 15, 7)),
  );
}

export function drawLines(board, rows, lines, criteria) {
  const origin = board.getBoundingClientRect();
  const channel = board.querySelector(".channel").getBoundingClientRect().width;
  const ends = new Map();
  const end = (row, isInner) => {
    const { left, right, top, height } = row.element.getBoundingClientRect();
    const outer = row.column ? right - MARGIN : left + MARGIN;
    const x = (isInner ? outer : row.column ? left : right) - origin.left;
    const point = [x, top + height / 2 - origin.top];
    ends.set(String(point), point);
    return point;
  };
  const tip = board.querySelector(".tip");
  const marks = [];
  const isFree = ([x, y], kind) =>
    marks.every(
      (other) => other.kind !== kind || Math.hypot(other.point[0] - x, other.point[1] - y) > 40,
    );
  const drawn = lines.map((line) => {
    const [one, other] = [rows[line.first], rows[line.second]];
    const isInner = one.box === other.box;
    const [[x1, y1], [x2, y2]] = [end(one, isInner), end(other, isInner)];
    const span = Math.abs(y2 - y1);
    const inward = one.column ? -1 : 1;
    let reach = (x2 - x1) / 2;
    if (isInner) reach = -inward * (50 - 40 * Math.exp(-span / 150) + (line.is_closeness ? 0 : 4));
    else if (one.column === other.column)
      reach = inward * channel * (0.85 - 0.6 * Math.exp(-span / 500));
    const [c1, c2] = [x1 + reach, one.column === other.column ? x2 + reach : x1 + reach];
    // Two lines between the same rows must not hide each other.
    const sag = isInner || line.is_closeness ? 0 : 12;
    const d = `M${x1} ${y1}C${c1} ${y1 + sag} ${c2} ${y2 + sag} ${x2} ${y2}`;
    const along = (at) => [bezier(x1, c1, c2, x2, at), bezier(y1, y1 + sag, y2 + sag, y2, at)];
    // Lines that run together share a mark.
    const spot =
      MARKS[line.kind] && MARK_PLACES.map(along).find((point) => isFree(point, line.kind));
    if (spot) marks.push({ kind: line.kind, point: spot });
    const onpointermove = (event) => {
      const area = board.getBoundingClientRect();
      show(tip, reasonsInWords(line, criteria), h("div.muted", t(`line.${line.kind}`)));
      tip.hidden = false;
      const left = Math.min(event.clientX - area.left + 14, area.width - tip.offsetWidth);
      Object.assign(tip.style, { left: `${left}px`, top: `${event.clientY - area.top + 14}px` });
      [one, other].forEach((row) => row.element.classList.add("touched"));
    };
    const onpointerleave = () => {
      tip.hidden = true;
      [one, other].forEach((row) => row.element.classList.remove("touched"));
    };
    return svg(
      `g.edge.${stroke(line)}`,
      { onpointermove, onpointerleave },
      svg("path.reach", { d }),
      svg("path.ink", { d }),
    );
  });
  const ports = [...ends.values()].map(([cx, cy]) => svg("circle.port", { cx, cy, r: 2.5 }));
  const signs = marks.map(({ kind, point }) => svg(`g.edge.${kind}`, mark(kind, ...point)));
  tip.hidden = true;
  show(board.querySelector(".lines"), drawn, ports, signs);
}

function bezier(start, first, second, end, at) {
  const rest = 1 - at;
  return rest ** 3 * start + 3 * rest * at * (rest * first + at * second) + at ** 3 * end;
}
