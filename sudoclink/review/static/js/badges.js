// Every state has a sign and a word of its own, so that none depends on colour.

import { button, h } from "./dom.js";
import { isNewAuthority, moment, named, pick, t, tail } from "./words.js";

export const PAGE_SIZE = 50;

const SIGNS = {
  Invalid: "✕",
  Doubtful: "?",
  Valid: "✓",
  Undecided: "–",
  proposal: "+",
  decided: "✎",
  cleared: "✓",
};

export function stateOf(finding) {
  if (finding.decision) return "decided";
  return finding.status === "cleared" ? "cleared" : (finding.verdict ?? "proposal");
}

export const sign = (state) =>
  h(`span.sign.${state}`, { role: "img", "aria-label": t(`state.${state}`) }, SIGNS[state]);

export const badge = (state) =>
  h(`span.badge.${state}`, h("span", { "aria-hidden": "true" }, SIGNS[state]), t(`state.${state}`));

/** Only a web address becomes a link, and only a click follows it. */
export function identifier(iri) {
  if (isNewAuthority(iri)) return h("span.identifier", t("authority.new"));
  if (!/^https?:\/\//i.test(iri)) return h("span.identifier", { title: iri }, tail(iri));
  return h(
    "a.identifier",
    { href: iri, title: iri, target: "_blank", rel: "noreferrer" },
    tail(iri),
  );
}

/** A sentence of the audit, with the addresses in it shortened. */
export const prose = (text) =>
  pick(text)
    .split(/ ?[<(](https?:\/\/[^\s<>()]+)[>)]/)
    .map((piece, index) => (index % 2 ? identifier(piece) : piece));

export const nameAddress = (name, link) =>
  `#/name/${encodeURIComponent(name)}${link ? `/${encodeURIComponent(JSON.stringify(link))}` : ""}`;

export function decisionInWords({ action, link, replacement, heading }, labels) {
  if (replacement && replacement[1] !== link[1]) {
    return t("decided.restated", { predicate: tail(replacement[1]) });
  }
  const target = (replacement ?? link)[2];
  if (isNewAuthority(target)) {
    const name = heading || labels[target];
    return t(`decided.${action}`, {
      target: name ? t("decided.new", { name }) : t("authority.new"),
    });
  }
  const label = labels[target] ? `${labels[target]} [${tail(target)}]` : named(target, labels);
  return t(`decided.${action}`, { target: label });
}

export function decisionBanner(decision, labels, onUndo) {
  return h(
    "div.decision",
    h(
      "div",
      h("strong", decisionInWords(decision, labels)),
      h("div.muted", `${decision.reviewer} · ${moment(decision.time)}`),
      decision.note && h("q", decision.note),
    ),
    decision.can_undo && button(t("undo"), onUndo),
  );
}

export function pager({ offset, total }, shown, go) {
  return h(
    "nav.pager",
    { "aria-label": t("pages") },
    h("span", t("pages.range", { first: offset + 1, last: offset + shown, total })),
    total > PAGE_SIZE && [
      button(t("pages.previous"), () => go(offset - PAGE_SIZE), {
        disabled: !offset,
        "data-id": "back",
      }),
      button(t("pages.next"), () => go(offset + PAGE_SIZE), {
        disabled: offset + PAGE_SIZE >= total,
        "data-id": "onward",
      }),
    ],
  );
}

export const emptyState = (title, ...lines) =>
  h(
    "div.empty",
    h("h2", title),
    lines.map((line) => line && h("p", line)),
  );
