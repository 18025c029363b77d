// A chart of the evidence: one bar a clue, to the right when it supports the candidate.

import { prose } from "../badges.js";
import { h } from "../dom.js";
import { isNewAuthority, named, number, pick, t, tail } from "../words.js";

const BARS_SHOWN = 6;

export function evidenceCharts(finding) {
  const groups = new Map();
  const sources = [finding, ...finding.repairs];
  for (const { evidence, link } of sources) {
    for (const clue of evidence) {
      const candidate = clue.candidate ?? link[2];
      if (!groups.has(candidate)) groups.set(candidate, new Map());
      groups.get(candidate).set(JSON.stringify([clue.criterion, clue.comment, clue.values]), clue);
    }
  }
  const weights = sources.flatMap(({ evidence }) => evidence.map(({ weight }) => Math.abs(weight)));
  const scale = Math.max(2, ...weights);
  const charts = [...groups].map(([candidate, clues]) =>
    chart(caption(finding, candidate), [...clues.values()], scale),
  );
  return charts.length > 0 && h("section", h("h3", t("evidence")), charts);
}

function caption({ kind, labels, link }, candidate) {
  if (isNewAuthority(candidate)) return t("evidence.someoneElse");
  const question = kind === "link" || kind === "missing" ? "evidence.by" : "evidence.same";
  const needsIdentifier = labels[candidate] && (kind === "link" || candidate !== link[2]);
  return [
    t(question, { name: named(candidate, labels) }),
    needsIdentifier && h("span.identifier", tail(candidate)),
  ];
}

function chart(title, clues, scale) {
  const weighed = clues.filter(({ weight }) => weight !== null);
  weighed.sort((one, other) => Math.abs(other.weight) - Math.abs(one.weight));
  const symbolic = clues.filter(({ weight }) => weight === null);
  const rest = weighed.length > BARS_SHOWN + 1 ? weighed.splice(BARS_SHOWN) : [];
  const restWeight = rest.reduce((sum, { weight }) => sum + weight, 0);
  const row = (clue) => h("li.clue", sentence(clue), mark(clue, scale));
  return h(
    "figure.chart",
    h(
      "figcaption.clue",
      h("strong", title),
      weighed.length > 0 &&
        h("span.axis", h("span", t("evidence.against")), h("span", t("evidence.for"))),
    ),
    h("ul", weighed.map(row)),
    rest.length > 0 &&
      h(
        "details",
        h(
          "summary.clue",
          h("span.link", t("evidence.weaker", { n: rest.length })),
          mark({ weight: restWeight }, scale),
        ),
        h("ul", rest.map(row)),
      ),
    h("ul", symbolic.map(row)),
  );
}

function sentence({ comment, values }) {
  const text = pick(comment);
  const unsaid = values.every((value) => !text.includes(value)) && values.join(" · ");
  return h("span", prose(comment), unsaid && h("span.values", unsaid));
}

function mark({ weight, value }, scale) {
  if (weight === null) {
    const side = /^(\+|always)/.test(value) ? "for" : /^(-|never)/.test(value) ? "against" : "";
    const isWord = ["always", "never", "neutral"].includes(value);
    return h(`span.level.${side}`, isWord ? t(`level.${value}`) : value.replaceAll("-", "−"));
  }
  const written = number(weight, {
    signDisplay: "exceptZero",
    minimumFractionDigits: 1,
    maximumFractionDigits: 1,
  });
  const width = `${Math.min(50, (50 * Math.abs(weight)) / scale)}%`;
  return h(
    `span.bar.${weight < 0 ? "against" : "for"}`,
    { title: t("evidence.weight") },
    h("span.length", { style: { width } }),
    h("span.weight", written.replace("-", "−")),
  );
}
