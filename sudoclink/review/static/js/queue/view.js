import { latestOnly } from "../api.js";
import { emptyState, PAGE_SIZE, pager, sign, stateOf } from "../badges.js";
import { debounced, h, isTyping, show } from "../dom.js";
import { FindingPanel } from "../finding/panel.js";
import { named, percent, t, tail } from "../words.js";
import { filterControls } from "./filters.js";

// They outlast the view, so that coming back from a name finds the queue as it was left.
const filters = { status: "open", kind: null, verdict: null, least: 0, text: "", offset: 0 };
const place = { key: "", index: 0 };

const keyOf = (item) => JSON.stringify([item.is_proposal, item.link]);

export class QueueView {
  request = latestOnly();
  panel = new FindingPanel();
  facets = h("div.facets");
  list = h("ol.items", { "aria-label": t("queue.order") });
  footer = h("div");

  constructor(session) {
    this.session = session;
    const text = h("input", {
      type: "search",
      value: filters.text,
      maxlength: 200,
      placeholder: t("filter.text"),
      "aria-label": t("filter.text"),
      oninput: debounced(() => this.filter({ text: text.value })),
    });
    this.element = h(
      "div.queue",
      h("aside.filters", { "aria-label": t("filters") }, text, this.facets),
      h("section.listing", h("h1", t("queue.order")), this.list, this.footer),
      this.panel.element,
    );
  }

  filter(change, index = 0) {
    Object.assign(filters, { offset: 0 }, change);
    Object.assign(place, { key: "", index });
    return this.load();
  }

  async load({ isFirst, isGesture, isRevision } = {}) {
    if (isGesture) {
      this.panel.suspend();
      this.current = null;
    }
    const page = await this.request("queue", filters);
    if (!page) return;
    this.page = page;
    filters.offset = page.offset;
    const hadFocus =
      (isFirst && !isTyping()) || isGesture || this.list.contains(document.activeElement);
    show(
      this.facets,
      filterControls(filters, page.counts, (change) => this.filter(change)),
    );
    show(
      this.list,
      page.items.map((item, index) => this.entry(item, index)),
    );
    if (!page.total) {
      show(this.footer, this.nothing());
      this.panel.display();
      return;
    }
    show(
      this.footer,
      pager(page, page.items.length, (offset) => this.filter({ offset })),
    );
    const same = page.items.findIndex((item) => keyOf(item) === place.key);
    if (same < 0 && isRevision && this.current) {
      // The next key must not land on a finding that the reviewer has not seen.
      this.isBetween = true;
      this.panel.open(this.current);
    } else this.select(same >= 0 ? same : Math.min(place.index, page.items.length - 1), hadFocus);
  }

  nothing() {
    if (!this.session.has_findings) return emptyState(t("queue.absent"), t("queue.absent.hint"));
    const isFiltered = filters.kind || filters.verdict || filters.least || filters.text;
    if (isFiltered || filters.status !== "open") return emptyState(t("queue.unmatched"));
    return emptyState(t("queue.done"), this.page.counts.status.decided > 0 && t("queue.done.hint"));
  }

  entry(item, index) {
    const [subject, , object] = item.link;
    const { labels } = this.page;
    return h(
      "li",
      h(
        "button.item",
        { type: "button", "data-steps": true, onclick: () => this.select(index, true) },
        sign(stateOf(item)),
        h(
          "span.text",
          h("span.title", named(subject, labels)),
          h(
            "span.muted",
            `${t(`relation.${item.kind}`)} `,
            h("span.other", named(object, labels)),
            labels[object] && h("span.identifier", tail(object)),
          ),
        ),
        item.likelihood !== null && h("span.likelihood", percent(item.likelihood)),
      ),
    );
  }

  select(index, focus) {
    const item = this.page.items[index];
    Object.assign(place, { key: keyOf(item), index });
    Object.assign(this, { current: item, isBetween: false });
    this.list.querySelectorAll(".item").forEach((entry, position) => {
      entry.tabIndex = position === index ? 0 : -1;
      entry.setAttribute("aria-current", position === index);
      if (position !== index) return;
      entry.scrollIntoView({ block: "nearest" });
      if (focus) entry.focus();
    });
    this.panel.open(item);
  }

  step(direction) {
    if (!this.page) return;
    const { items, offset, total } = this.page;
    const index = place.index + (this.isBetween && direction > 0 ? 0 : direction);
    if (items[index]) this.select(index, true);
    else if (index < 0 && offset) this.filter({ offset: offset - PAGE_SIZE }, Infinity);
    else if (index > 0 && offset + index < total) this.filter({ offset: offset + index });
  }
}
