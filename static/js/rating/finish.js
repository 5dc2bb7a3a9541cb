// The last view: what is still unanswered, and submitting once everything has reached the server.

import { unsent } from "../outbox.js";
import { unsentPriorities } from "../outbox-priorities.js";
import { fill } from "../shared.js";
import { isGap } from "./answers.js";
import { addressOf } from "./place.js";
import { questions } from "./questions.js";

const view = document.getElementById("finish-view");
const isAllSent = () => !unsent().length && !unsentPriorities();

export function showFinish() {
  const gaps = questions.filter(isGap);
  const notice = view.querySelector("#gaps");
  const [text, link] = notice.children;
  notice.hidden = !gaps.length;
  text.textContent = fill(text.dataset.text, { count: gaps.length, all: questions.length });
  link.href = addressOf("card", gaps[0]);
}

view.addEventListener("submit", (event) => {
  if (isAllSent()) return;
  event.preventDefault();
  view.querySelector("#unsent").hidden = false;
  document.addEventListener("outbox:empty", () => isAllSent() && event.target.submit());
});
