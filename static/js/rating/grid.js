// Many cards at once, for long lists.

import { fill } from "../shared.js";
import { answer, answerTo } from "./answers.js";
import { addressOf, place } from "./place.js";
import { cards, earlierAnswer, isDecided } from "./questions.js";

export const GRID_PAGE = 50;

const view = document.getElementById("grid-view");
const template = view.querySelector("template").content.firstElementChild;

export const firstOfPage = () => place.question.card.index - (place.question.card.index % GRID_PAGE);

export function showGrid() {
  const shown = cards.slice(firstOfPage(), firstOfPage() + GRID_PAGE);
  view.querySelector("tbody").replaceChildren(...shown.map(lineOf));
}

function lineOf(card) {
  const line = template.cloneNode(true);
  const title = card.effect_id ? card.effect : card.name;
  const ownEffect = card.factors.includes(view.dataset.severity) && card.effect;
  const details = card.effect_id ? [card.item, card.name] : [card.item, ownEffect, card.cause];
  Object.assign(line.querySelector("a"), { textContent: title, href: addressOf("card", card.questions[0]) });
  line.querySelector(".badge").hidden = !card.effect_id;
  line.querySelector("p").textContent = details.filter(Boolean).join(" · ");
  for (const select of line.querySelectorAll("select")) {
    const question = card.questions.find(({ factor }) => factor === select.dataset.factor);
    if (question) offer(select, question, [title, card.cause].filter(Boolean).join(", "));
    else select.parentElement.replaceChildren();
  }
  return line;
}

function offer(select, question, subject) {
  const [unanswered] = select.options;
  const cannotJudge = select.length - 1;
  const earlier = earlierAnswer(question);
  if (earlier) unanswered.text = fill(unanswered.dataset.earlier, { answer: earlier.term || "?" });
  if (isDecided(question)) unanswered.text = unanswered.dataset.decided;
  select.value = answerTo(question).term;
  if (answerTo(question).cannot_judge) select.selectedIndex = cannotJudge;
  select.setAttribute("aria-label", `${select.parentElement.dataset.label}: ${subject}`);
  select.addEventListener("change", () => {
    answer(question, { term: select.value, cannot_judge: select.selectedIndex === cannotJudge });
  });
}
