// Recording a gesture, and auditing its name again. Views listen for "changed".

import { call, Unanswered } from "./api.js";
import { button, h } from "./dom.js";
import { notify, warn } from "./notices.js";
import { t } from "./words.js";

let isSaving = false;

export const reviewer = () => localStorage.getItem("reviewer") ?? "";

/** `names` are audited again once the decisions are safely stored. */
export function decide(drafts, names, note = "") {
  const documents = drafts.map((draft) => draft.link[0]);
  return record("decide", { drafts, note }, names, documents);
}

export const undo = (decisions, names) => record("undo", { decisions }, names, []);

/** Undoes this reviewer's latest gesture, even one from an earlier sitting. */
export async function undoLatest(defaultReviewer) {
  const { gestures } = await call("history");
  const own = (gesture) => gesture.decisions[0].reviewer === (reviewer() || defaultReviewer);
  const latest = gestures.find((gesture) => gesture.undoable.length && own(gesture));
  if (latest) await undo(latest.undoable, latest.names);
  else notify(t("undo.nothing"));
}

async function record(route, request, names, documents) {
  if (isSaving) return;
  isSaving = true;
  let saved;
  try {
    ({ saved } = await call(route, { ...request, reviewer: reviewer() }));
  } catch (error) {
    const outcome = error instanceof Unanswered ? "error.unconfirmed" : "error.unsaved";
    warn(t(outcome, { cause: error.message }));
    return;
  } finally {
    isSaving = false;
  }
  const outcome = h("span.muted");
  notify(
    h("strong", t(route === "undo" ? "undo.saved" : "decide.saved", { n: saved.length })),
    outcome,
    route === "decide" && button(t("undo"), () => undo(saved, names)),
  );
  dispatchEvent(new CustomEvent("changed", { detail: { isGesture: true } }));
  await reaudit(names.filter(Boolean), documents, outcome);
}

async function reaudit(names, documents, outcome) {
  const total = { cleared: 0, raised: 0 };
  const others = new Set();
  const audit = async (name, documents) => {
    const revision = await call("reaudit", { name, documents });
    total.cleared += revision.cleared;
    total.raised += revision.raised;
    revision.others.forEach((other) => others.add(other));
    if (revision.cleared || revision.raised)
      dispatchEvent(new CustomEvent("changed", { detail: { isRevision: true } }));
  };
  const report = (what) => {
    const counts = Object.entries(total).filter(([, n]) => n);
    outcome.textContent = [what, ...counts.map(([key, n]) => t(`reaudit.${key}`, { n }))].join(" ");
  };
  if (!names.length) return;
  outcome.textContent = t("reaudit.running");
  try {
    for (const name of names) await audit(name, documents);
    report(t("reaudit.done"));
    for (const name of [...others]) await audit(name, []);
    if (others.size) report(t("reaudit.others", { n: others.size }));
  } catch (error) {
    outcome.textContent = t("reaudit.failed", { cause: error.message });
  }
}
