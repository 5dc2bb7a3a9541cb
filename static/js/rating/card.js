// The questions of one card, each with its terms. A phone shows the active one alone.

import { element, fill } from "../shared.js";
import { answer, answerTo } from "./answers.js";
import { answerByTap } from "./flow.js";
import { go, isInSight, isWide, place } from "./place.js";
import { earlierAnswer, isDecided, reasonsOfTeam, votesOfTeam } from "./questions.js";
import { fitSubject, showSubject } from "./subject.js";

const view = document.getElementById("card-view");
const fieldsets = new Map([...view.querySelectorAll("[data-factor]")].map((node) => [node.dataset.factor, node]));

/** The terms from the best to the worst, and then "cannot judge". */
export const radiosOf = (question) => [...fieldsets.get(question.factor).querySelectorAll("input")];
export const changeOf = (radio) => ({ term: radio.value, cannot_judge: !radio.value });
export const factorName = (question) => fieldsets.get(question.factor).dataset.name;

export function inWords(question, { term }) {
  const radio = radiosOf(question).find((candidate) => candidate.value === term);
  const label = radio.parentElement.querySelector("strong").textContent;
  return label === term ? term : `${term} ${label}`.trim();
}

export function showCard() {
  const { card } = place.question;
  for (const [factor, fieldset] of fieldsets) fieldset.hidden = !card.factors.includes(factor);
  for (const question of card.questions) showQuestion(question, fieldsets.get(question.factor));
  view.querySelector("#keep").hidden = !card.earlier;
  markAnswers();
  const kinds = card.questions.filter(isInSight).map((question) => fieldsets.get(question.factor).dataset.kind);
  showSubject(card, kinds);
}

export function markAnswers() {
  for (const [factor, fieldset] of fieldsets) fieldset.classList.toggle("active", factor === place.question.factor);
  for (const question of place.question.card.questions) {
    const given = answerTo(question);
    const fieldset = fieldsets.get(question.factor);
    for (const radio of radiosOf(question)) {
      radio.checked = radio.value ? radio.value === given.term : given.cannot_judge;
    }
    const summary = fieldset.querySelector(".own-reason summary");
    summary.textContent = given.reason ? summary.dataset.given : summary.dataset.none;
  }
}

export function focusTerms() {
  const radios = radiosOf(place.question);
  (radios.find((radio) => radio.checked) ?? radios[0]).focus({ preventScroll: true });
}

export function openReason(question) {
  go("card", question);
  const reason = fieldsets.get(question.factor).querySelector(".own-reason");
  reason.open = true;
  reason.querySelector("textarea").focus();
}

function showQuestion(question, fieldset) {
  const votes = votesOfTeam(question);
  for (const [index, badge] of fieldset.querySelectorAll(".said-so").entries()) {
    badge.hidden = !votes[index];
    for (const part of badge.children) part.textContent = fill(part.dataset.text, { count: votes[index] });
  }
  const earlier = earlierAnswer(question);
  for (const radio of radiosOf(question)) radio.parentElement.classList.toggle("was", radio.value === earlier?.term);
  const note = fieldset.querySelector(".standing");
  note.hidden = !earlier && !isDecided(question);
  note.textContent = earlier ? fill(note.dataset.earlier, { answer: earlier.term || "?" }) : note.dataset.decided;
  const { reason } = answerTo(question);
  fieldset.querySelector("textarea").value = reason;
  fieldset.querySelector(".own-reason").open = isWide() && Boolean(reason);
  showReasons(fieldset.querySelector(".team-reasons"), reasonsOfTeam(question));
}

function showReasons(panel, reasons) {
  const lines = reasons.map(({ name, term, reason }) => {
    const speaker = element("bdi", { className: "muted" }, `${name} (${term || "?"}):`);
    return element("li", {}, speaker, " ", element("bdi", {}, reason));
  });
  const summary = panel.querySelector("summary");
  summary.textContent = fill(summary.dataset.text, { count: lines.length });
  panel.querySelector("ul").replaceChildren(...lines);
  panel.hidden = !lines.length;
  panel.open = isWide();
}

function listenTo(fieldset, factor) {
  const asked = () => place.question.card.questions.find((question) => question.factor === factor);
  const terms = fieldset.querySelector(".answers");
  terms.style.setProperty("--rows", Math.ceil(terms.querySelectorAll(".scale-terms input").length / 2));
  terms.addEventListener("click", (event) => {
    // Arrow keys click the radio itself. They adjust the answer, and do not move on.
    const label = event.target.closest("label");
    if (!label || event.target === label.control) return;
    event.preventDefault();
    answerByTap(asked(), changeOf(label.control));
  });
  terms.addEventListener("change", ({ target }) => answer(asked(), changeOf(target)));
  fieldset.addEventListener("focusin", () => asked() !== place.question && go("card", asked()));
  fieldset.querySelector("textarea").addEventListener("input", ({ target }) => {
    answer(asked(), { reason: target.value.toWellFormed?.() ?? target.value });
  });
}

for (const [factor, fieldset] of fieldsets) listenTo(fieldset, factor);

const criteriaButtons = view.querySelectorAll(".criteria-toggle");
for (const button of criteriaButtons) {
  button.addEventListener("click", () => {
    const isOn = document.body.classList.toggle("with-criteria");
    for (const each of criteriaButtons) each.setAttribute("aria-pressed", isOn);
    fitSubject();
  });
}
