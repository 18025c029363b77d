import { call } from "./api.js";
import { nameAddress } from "./badges.js";
import { h, show } from "./dom.js";
import { t } from "./words.js";

export class NamesView {
  element = h("div.page");

  async load() {
    const { names, total } = await call("names");
    const most = names[0]?.[1];
    const entry = ([name, n]) =>
      h(
        "li",
        h(
          "a",
          { href: nameAddress(name) },
          h("strong", name),
          h("span.muted", t("names.waiting", { n })),
          h("span.meter", h("span", { style: { width: `${(100 * n) / most}%` } })),
        ),
      );
    show(
      this.element,
      h("h1", t("tab.names")),
      h("p.muted", t(total ? "names.lead" : "names.none", { n: total })),
      h("ul.names", names.map(entry)),
      total > names.length && h("p.muted", t("names.more", { n: total - names.length })),
    );
  }
}
