// Filtering and ticking the failure modes of a new round.

import { searchFor } from "./searching.js";
import { fill } from "./shared.js";

const form = document.getElementById("new-round");
const choices = [...(form?.querySelectorAll(".choices label") ?? [])];

const rules = {
  shown: (label) => label.control.checked || !label.hidden,
  disputed: (label) => "disputed" in label.dataset,
  riskiest: (label) => "riskiest" in label.dataset,
  none: () => false,
};

function showCount() {
  const status = document.getElementById("chosen");
  const count = choices.filter((label) => label.control.checked).length;
  status.textContent = fill(status.dataset.text, { count, all: choices.length });
}

form?.addEventListener("input", ({ target }) => {
  if (target.id !== "filter") return showCount();
  const wanted = searchFor(target.value);
  for (const label of choices) label.hidden = !wanted(label.textContent);
});

form?.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.id === "filter") event.preventDefault();
});

form?.addEventListener("click", ({ target }) => {
  const rule = rules[target.dataset.choose];
  if (!rule) return;
  for (const label of choices) label.control.checked = rule(label);
  showCount();
});

if (form) showCount();
