// Saves the factor questions on every change, and shows whether the answers fit together.

import { keepPriority, sendPriorities, unsentPriorities } from "./outbox-priorities.js";
import { showSaveStatus } from "./shared.js";

const form = document.getElementById("priorities");
const hint = document.getElementById("hint");

function pointAtAnswer() {
  const id = hint.querySelector("[data-reconsider]")?.dataset.reconsider;
  for (const select of form.elements) select.classList.toggle("reconsider", select.id === id);
}

document.addEventListener("priorities:answered", ({ detail }) => {
  hint.innerHTML = detail;
  if (hint.querySelector("[data-refused]")) showSaveStatus("");
  pointAtAnswer();
});

form.addEventListener("change", ({ target }) => keepPriority(target.name, target.value));

for (const select of form.elements) select.value = unsentPriorities()?.[select.name] ?? select.value;
pointAtAnswer();
sendPriorities();
