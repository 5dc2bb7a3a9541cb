// One failure mode at a time. A phone shows one factor, and moves to the next after each tap.

import { answer, answerOf, factors, isGiven, rows } from "./rate-answers.js";
import { element, fill } from "./shared.js";

// Long enough to see the choice, and for a double tap to land on the same factor.
const PAUSE_MS = 300;
// A 1 and then a 0 within this time is a 10, not the mildest term here and the worst on the next factor.
const TEN_MS = 800;

const view = document.getElementById("card-view");
const fieldsets = [...view.querySelectorAll(".factor")];
const steps = [...view.querySelectorAll(".factor-steps button")];
const justRated = view.querySelector(".just-rated");
const radiosOf = (fieldset) => [...fieldset.querySelectorAll("input")];
const showsOneFactor = () => steps[0].offsetParent !== null;
let row;
let active = 0;
let pause;
let lastOne;

export function showCard(index) {
  row = rows[index];
  clearTimeout(pause);
  const place = view.querySelector("#card-place");
  place.textContent = fill(place.dataset.text, { number: index + 1, all: rows.length });
  for (const node of view.querySelectorAll("[data-field]")) node.textContent = row[node.dataset.field];
  for (const node of view.querySelectorAll("[data-shows]")) node.hidden = !row[node.dataset.shows];
  fieldsets.forEach(showFactor);
  activate(Math.max(0, factors.findIndex((factor) => !isGiven(answerOf(row, factor)))));
}

function showFactor(fieldset) {
  const { factor } = fieldset.dataset;
  const { term, cannot_judge: cannotJudge, reason } = answerOf(row, factor);
  radiosOf(fieldset).forEach((radio, index) => {
    radio.checked = radio.value ? radio.value === term : cannotJudge;
    const badge = radio.parentElement.querySelector(".badge");
    const count = row.spread?.[factor]?.[index];
    if (badge) Object.assign(badge, { hidden: !count, textContent: fill(badge.dataset.text, { count }) });
  });
  fieldset.querySelector("textarea").value = reason;
  fieldset.querySelector(".reason").open = Boolean(reason);
  showEarlier(fieldset.querySelector(".earlier"), factor, radiosOf(fieldset));
}

function showEarlier(panel, factor, radios) {
  const own = row.earlier?.[factor];
  const label = own && radios.find((radio) => radio.value === own.term).parentElement.querySelector("strong");
  const reasons = (row.reasons?.[factor] ?? []).map(({ name, term, reason }) =>
    element("li", {}, element("bdi", { className: "muted" }, `${name} (${term || "?"}):`), " ", element("bdi", {}, reason)),
  );
  panel.querySelector("p").textContent = own ? fill(panel.dataset.you, { answer: `${own.term} “${label.textContent}”` }) : "";
  panel.querySelector("ul").replaceChildren(...reasons);
  panel.hidden = !own && !reasons.length;
}

function activate(index) {
  active = index;
  fieldsets.forEach((fieldset, at) => {
    fieldset.classList.toggle("active", at === index);
    steps[at].setAttribute("aria-pressed", at === index);
    const { term, cannot_judge: cannotJudge } = answerOf(row, factors[at]);
    const earlier = row.earlier?.[factors[at]]?.term;
    const shown = steps[at].querySelector("strong");
    shown.textContent = cannotJudge ? shown.dataset.cannot : term || (earlier ? fill(shown.dataset.was, { earlier }) : "–");
  });
  Object.assign(view.querySelector("#keep"), { hidden: !row.earlier, disabled: !unconfirmed().length });
  justRated.hidden = !(index > 0 && isGiven(answerOf(row, factors[index - 1])));
  justRated.textContent = fill(justRated.dataset.text, { factor: steps[index - 1]?.firstChild.textContent });
}

const unconfirmed = () => factors.filter((factor) => row.earlier?.[factor] && !isGiven(answerOf(row, factor)));

export function keepEarlierAnswers() {
  for (const factor of unconfirmed()) answer(row, factor, row.earlier[factor]);
}

function focusActive() {
  const radios = radiosOf(fieldsets[active]);
  (radios.find((radio) => radio.checked) ?? radios[0]).focus({ preventScroll: true });
}

function choose(index, radio) {
  radio.checked = true;
  answer(row, factors[index], { term: radio.value, cannot_judge: !radio.value });
  activate(index);
}

function moveOn() {
  if (active === factors.length - 1) return;
  activate(active + 1);
  focusActive();
  if (showsOneFactor()) fieldsets[active].querySelector("legend").scrollIntoView({ block: "nearest" });
}

/** Returns whether the key was one of the card's. */
export function pressOnCard(key, target) {
  if (key === "0" && lastOne?.row === row && performance.now() - lastOne.at < TEN_MS) activate(lastOne.factor);
  lastOne = key === "1" ? { row, factor: active, at: performance.now() } : undefined;
  const radios = radiosOf(fieldsets[active]);
  if ((key === "ArrowUp" || key === "ArrowDown") && target.type !== "radio") {
    focusActive();
    return true;
  }
  const terms = radios.slice(0, -1);
  const number = key === "0" ? "10" : key;
  const byPlace = terms.every((radio) => isNaN(radio.value)) ? terms[number - 1] : undefined;
  const radio = key === "?" ? radios.at(-1) : /^\d$/.test(key) && (terms.find((term) => term.value === number) ?? byPlace);
  if (!radio) return false;
  choose(active, radio);
  focusActive();
  moveOn();
  return true;
}

justRated.addEventListener("click", () => {
  activate(active - 1);
  fieldsets[active].querySelector(".reason").open = true;
  fieldsets[active].querySelector("textarea").focus();
});

fieldsets.forEach((fieldset, index) => {
  fieldset.addEventListener("focusin", () => activate(index));
  fieldset.addEventListener("change", ({ target }) => target.type === "radio" && choose(index, target));
  fieldset.querySelector("textarea").addEventListener("input", ({ target }) => {
    answer(row, factors[index], { reason: target.value.toWellFormed?.() ?? target.value });
  });
  fieldset.querySelector(".terms").addEventListener("click", (event) => {
    // The label gets the tap; arrow keys click the radio itself, and must not move on.
    if (event.target.type === "radio" || !showsOneFactor()) return;
    clearTimeout(pause);
    pause = setTimeout(() => active === index && moveOn(), PAUSE_MS);
  });
  steps[index].addEventListener("click", () => activate(index));
});
