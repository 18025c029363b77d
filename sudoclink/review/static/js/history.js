import { call } from "./api.js";
import { decisionInWords, emptyState, nameAddress, pager } from "./badges.js";
import { undo } from "./deciding.js";
import { button, h, show } from "./dom.js";
import { moment, named, t } from "./words.js";

export class HistoryView {
  element = h("div.page");
  offset = 0;

  constructor(session) {
    this.journal = session.journal;
  }

  async load() {
    const page = await call("history", { offset: this.offset });
    if (!page.total) {
      show(
        this.element,
        emptyState(t("history.none"), t("history.where", { journal: this.journal })),
      );
      return;
    }
    const go = (offset) => {
      this.offset = offset;
      this.load();
    };
    show(
      this.element,
      h("h1", t("tab.history")),
      h("p.muted", t("history.lead", { n: page.standing, journal: this.journal })),
      h(
        "ol.history",
        page.gestures.map((gesture) => gestureEntry(gesture, page.labels)),
      ),
      pager(page, page.gestures.length, go),
    );
  }
}

function gestureEntry({ decisions, size, undoable, names }, labels) {
  const [{ reviewer, time, note, iri }] = decisions;
  const line = (decision) =>
    h(
      `li.${decision.state}`,
      h("span.title", named(decision.link[0], labels)),
      h("span.what", decisionInWords(decision, labels)),
      decision.state !== "standing" && h("span.tag", t(`history.${decision.state}`)),
    );
  return h(
    "li",
    h("div", h("strong", reviewer), h("div.muted", moment(time))),
    h(
      "div",
      h("ul", decisions.map(line)),
      size > decisions.length && h("p.muted", t("more", { n: size - decisions.length })),
      note && h("q", note),
    ),
    h(
      "div.buttons",
      names.length === 1 && h("a.button", { href: nameAddress(names[0]) }, t("name.open")),
      undoable.length > 0 && button(t("undo"), () => undo(undoable, names), { "data-id": iri }),
    ),
  );
}
