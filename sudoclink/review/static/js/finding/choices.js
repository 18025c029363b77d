// The decisions that one finding offers.

import { call } from "../api.js";
import { decisionBanner, identifier } from "../badges.js";
import { decide, undo } from "../deciding.js";
import { button, h } from "../dom.js";
import { moveLinks } from "../name/moving.js";
import { isNewAuthority, named, percent, t, tail } from "../words.js";

export function choicesFor(finding, name) {
  const { decision, labels, link } = finding;
  if (decision) return decisionBanner(decision, labels, () => undo([decision.iri], [name]));
  const note = h("input.note", {
    maxlength: 2000,
    placeholder: t("note"),
    "aria-label": t("note"),
  });
  const act = (label, drafts, options) =>
    button(label, () => decide(drafts, [name], note.value), options);
  const move = async () => {
    const node = {
      link: finding.is_proposal ? [link[0], link[1], ""] : link,
      written: finding.written,
    };
    await moveLinks([{ ...node, box: node.link[2] }], await call("name", { name }), note.value);
  };
  const best = finding.repairs.find((repair) => !repair.rejection);
  const merging = finding.kind === "merge" || finding.kind === "duplicate";
  const buttons = finding.is_proposal
    ? [
        act(t(merging ? "act.merge" : "act.link"), finding.accept, { kind: "primary", key: "a" }),
        merging && act(t("act.mergeReversed"), [{ action: "merge", link: link.toReversed() }]),
        act(t("act.reject"), [{ action: "reject", link }], { key: "r" }),
      ]
    : [
        act(t("act.confirm"), [{ action: "confirm", link }], { key: "c" }),
        act(t("act.remove"), [{ action: "remove", link }], { key: "x" }),
      ];
  return [
    finding.repairs.map((repair) => repairCard(repair, repair === best, labels, act, name)),
    h("div.buttons", buttons, name && !merging && button(t("act.move"), move, { key: "m" })),
    note,
  ];
}

function repairCard(repair, isBest, labels, act, name) {
  const { kind, link, heading, confidence, accept, companions, rejection } = repair;
  const what = t(`repair.${kind}`, {
    name: heading || named(link[2], labels),
    predicate: tail(link[1]),
  });
  const buttons = rejection
    ? [
        h("span.tag", t("repair.rejected", { reviewer: rejection.reviewer })),
        rejection.can_undo && button(t("undo"), () => undo([rejection.iri], [name])),
      ]
    : [
        act(t("act.accept"), accept, isBest ? { kind: "primary", key: "a" } : {}),
        companions.length > 0 &&
          act(t("act.acceptAll", { n: companions.length + 1 }), [...accept, ...companions]),
        act(t("act.reject"), [{ action: "reject", link }], isBest ? { key: "r" } : {}),
      ];
  return h(
    `div.repair.${rejection ? "rejected" : ""}`,
    h(
      "div.what",
      h(
        "span",
        h("strong", what),
        kind === "relink" && !isNewAuthority(link[2]) && identifier(link[2]),
      ),
      h("span.muted", t("likely.right", { percent: percent(confidence) })),
    ),
    h("div.buttons", buttons),
  );
}
