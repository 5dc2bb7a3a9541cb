// Messages above the worksheet. They stay until they are closed.

import { element } from "../shared.js";
import { say } from "./page.js";

const area = document.getElementById("notices");

/** `tone` is error, warning or success. */
export function notify(text, tone = "error") {
  const same = [...area.children].find((node) => node.firstChild.textContent === text);
  same?.remove();
  const node = notice(text, tone, () => node.remove());
  area.append(node);
}

export function notice(text, tone, close) {
  const button = element("button", { type: "button", className: "button small quiet" }, say("close"));
  button.addEventListener("click", close);
  return element("p", { className: `notice ${tone} small` }, element("span", { className: "grow" }, text), button);
}
