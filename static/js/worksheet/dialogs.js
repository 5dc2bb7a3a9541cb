// Questions that have to be answered before the work goes on.

import { element } from "../shared.js";

/** Resolves to the value of the button that closed the dialog; "" for Escape. */
export function show(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

export const partOf = (dialog, name) => dialog.querySelector(`[data-part=${name}]`);

/** Says what a change takes along, and resolves to whether to go ahead. */
export async function confirmChange(title, consequences, button) {
  const dialog = document.getElementById("confirm");
  partOf(dialog, "title").textContent = title;
  partOf(dialog, "list").replaceChildren(...consequences.map((text) => element("li", {}, text)));
  partOf(dialog, "yes").textContent = button;
  return (await show(dialog)) === "yes";
}

/** Resolves to a line of text, or to null. With `choices` ({ value, label }), to the value of one. */
export async function askFor({ title, label, help = "", value = "", choices = null }) {
  const dialog = document.getElementById("question");
  const options = choices?.map((choice) => new Option(choice.label, choice.value));
  const field = options ? element("select", {}, ...options) : element("input", { required: true, dir: "auto" });
  Object.assign(field, { id: "question-answer", value, autofocus: true });
  partOf(dialog, "title").textContent = title;
  partOf(dialog, "label").textContent = label;
  partOf(dialog, "help").textContent = help;
  dialog.querySelector("#question-answer").replaceWith(field);
  const answer = show(dialog);
  field.select?.();
  return (await answer) === "yes" ? field.value.trim() : null;
}
