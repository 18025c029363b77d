// Moving links to another authority, and merging two authorities.

import { decide } from "../deciding.js";
import { ask, dismiss, h } from "../dom.js";
import { biographyOf } from "../finding/records.js";
import { t, tail } from "../words.js";

/** With a heading and no target, the links go to one new authority. */
export function moveTo(nodes, target, heading, name, note) {
  const draft = ({ link, written }) => {
    const stated = [link[0], link[1], target];
    if (!link[2]) return { action: "add", link: stated, name: written, heading };
    return { action: "move", link, replacement: stated, heading };
  };
  return decide(nodes.map(draft), [name], note);
}

export async function moveLinks(nodes, data, note = "") {
  const isElsewhere = (box) => nodes.some((node) => node.box !== box.iri);
  const people = data.boxes.filter(
    (box) => ["authority", "new"].includes(box.type) && isElsewhere(box),
  );
  const suggested = nodes.find((node) => node.suggested)?.suggested;
  people.sort((one, other) => (other.iri === suggested) - (one.iri === suggested));
  const origin = data.boxes.find(({ iri }) => iri === nodes[0].link[2]);
  const namesake = nodes[0].written || origin?.name || data.name;
  const answer = await ask(
    t("move.title", { n: nodes.length }),
    [
      h(
        "div.options",
        people.map((box) => authorityOption(box, data)),
      ),
      typedOption("new", t("move.new"), { value: namesake, "aria-label": t("move.heading") }),
      typedOption("other", t("move.other"), {
        placeholder: "https://…",
        "aria-label": t("move.iri"),
      }),
    ],
    [dismiss(t("cancel")), h("button.primary", { value: "ok" }, t("move.submit"))],
  );
  if (!answer) return;
  const target = answer.get("target");
  if (target === "new") await moveTo(nodes, "", answer.get("new"), data.name, note);
  else
    await moveTo(
      nodes,
      target === "other" ? answer.get("other").trim() : target,
      "",
      data.name,
      note,
    );
}

export async function mergeBox(box, data) {
  const others = data.boxes.filter(({ type, iri }) => type === "authority" && iri !== box.iri);
  const answer = await ask(
    t("merge.title", { name: box.heading, identifier: tail(box.iri) }),
    [
      h("p.muted", t("merge.hint")),
      h(
        "div.options",
        others.map((other) => authorityOption(other, data)),
      ),
    ],
    [dismiss(t("cancel")), h("button.primary", { value: "ok" }, t("act.merge"))],
  );
  if (!answer) return;
  const link = [box.iri, "http://www.w3.org/2002/07/owl#sameAs", answer.get("target")];
  await decide([{ action: "merge", link }], [data.name]);
}

const radio = (value) => h("input", { type: "radio", name: "target", value, required: true });

function authorityOption(box, { nodes }) {
  const own = nodes.filter((node) => node.box === box.iri);
  const about = [
    t("box.links", { n: own.length }),
    biographyOf(box),
    box.notes[0] ?? own[0]?.title,
  ];
  return h(
    "label.option",
    radio(box.iri),
    h(
      "span",
      h("strong", box.heading),
      h("span.identifier", box.type === "new" ? t("authority.new") : tail(box.iri)),
      h("span.muted.about", about.filter(Boolean).join(" · ")),
    ),
  );
}

function typedOption(name, label, properties) {
  const choice = radio(name);
  const choose = () => (choice.checked = true);
  const input = h("input", {
    name,
    maxlength: 2000,
    oninput: choose,
    onclick: choose,
    ...properties,
  });
  return h("div.option.typed", h("label.choice", choice, h("strong", label)), input);
}
