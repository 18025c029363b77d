import { button, h, show } from "./dom.js";
import { t } from "./words.js";

const toast = document.getElementById("toast");
const alert = document.getElementById("alert");
let timer;

export function notify(...content) {
  clearTimeout(timer);
  show(alert);
  show(toast, h("div.notice", content));
  timer = setTimeout(() => show(toast), 9000);
}

/** An error stays until it is dismissed. */
export function warn(message) {
  show(toast);
  show(
    alert,
    h(
      "div.notice",
      h("span", message),
      button(t("close"), () => show(alert)),
    ),
  );
}
