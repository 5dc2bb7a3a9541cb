// The rating page: shows the view that the member is in, and works the bar under it.

import { send } from "../outbox.js";
import { sendPriorities } from "../outbox-priorities.js";
import { fill } from "../shared.js";
import { answer, answerTo, isAnswered } from "./answers.js";
import { factorName, focusTerms, inWords, markAnswers, openReason, showCard } from "./card.js";
import { showFinish } from "./finish.js";
import { justAnswered, takeBack } from "./flow.js";
import { firstOfPage, GRID_PAGE, showGrid } from "./grid.js";
import { pressOnCard } from "./keys.js";
import { followAddress, go, goToQuestion, isWide, place } from "./place.js";
import { cards, earlierAnswer, questions } from "./questions.js";
import { fitSubject } from "./subject.js";

const byId = (id) => document.getElementById(id);
const SHOW = { card: showCard, grid: showGrid, finish: showFinish };

function showPlace({ detail }) {
  showProgress();
  if (detail.isSameScreen) {
    markAnswers();
    const isOnAnotherQuestion = document.activeElement.matches("[data-factor]:not(.active) input");
    if (isOnAnotherQuestion) focusTerms();
    return;
  }
  document.body.classList.toggle("asking", place.view === "card");
  for (const link of document.querySelectorAll("[data-view]")) {
    byId(`${link.dataset.view}-view`).hidden = link.dataset.view !== place.view;
    if (link.dataset.view === place.view) link.setAttribute("aria-current", "true");
    else link.removeAttribute("aria-current");
  }
  SHOW[place.view]();
  scrollTo(0, 0);
  if (!detail.isFirst) byId(`${place.view}-view`).querySelector("[tabindex]")?.focus({ preventScroll: true });
}

function showProgress() {
  const done = questions.filter(isAnswered).length;
  const all = questions.length;
  Object.assign(byId("progress"), { max: all, value: done });
  byId("tally").textContent = fill(byId("tally").dataset.text, { done, all });
  byId("previous").disabled = !justAnswered() && !neighbour(-1);
  byId("next").disabled = place.view === "finish";
  showLastAnswer(justAnswered());
}

function showLastAnswer(question) {
  const [secrecy, answered, undone] = byId("last-step").children;
  secrecy.hidden = Boolean(question);
  answered.hidden = !question;
  undone.hidden = true;
  if (!question) return;
  answered.firstElementChild.textContent = `✓ ${factorName(question)}: ${inWords(question, answerTo(question))}`;
}

function showUndone() {
  const [secrecy, , undone] = byId("last-step").children;
  secrecy.hidden = true;
  undone.hidden = false;
}

/** The first question of the screen before or after this one. */
function neighbour(direction) {
  const { view, question } = place;
  if (view === "finish") return direction < 0 ? questions[questions.length - 1] : undefined;
  if (view === "grid") return cards[firstOfPage() + direction * GRID_PAGE]?.questions[0];
  return isWide() ? cards[question.card.index + direction]?.questions[0] : questions[question.index + direction];
}

function move(direction) {
  const question = neighbour(direction);
  if (question) go(place.view === "grid" ? "grid" : "card", question);
  else if (direction > 0 && place.view !== "finish") goToQuestion(questions.length);
}

function back() {
  if (!takeBack()) move(-1);
}

function keepEarlierAnswers() {
  for (const question of place.question.card.questions) {
    if (earlierAnswer(question) && !isAnswered(question)) answer(question, earlierAnswer(question));
  }
  move(1);
}

function pressKey(event) {
  const isForSomethingElse = event.ctrlKey || event.metaKey || event.altKey || event.target.matches("textarea");
  if (isForSomethingElse || place.view === "grid") return;
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (direction) move(document.dir === "rtl" ? -direction : direction);
  else if (event.key === "Backspace") back();
  else if (!pressOnCard(event)) return;
  event.preventDefault();
}

let width = innerWidth;
addEventListener("resize", () => {
  // The on-screen keyboard changes the height alone, and must not close the reason that is being typed.
  if (innerWidth !== width && place.view === "card") showCard();
  width = innerWidth;
});
// A notice that a poll brings takes its room from the subject.
document.addEventListener("htmx:afterSettle", () => place.view === "card" && fitSubject());
addEventListener("hashchange", followAddress);
document.addEventListener("keydown", pressKey);
document.addEventListener("rating:moved", showPlace);
document.addEventListener("rating:undone", showUndone);
document.addEventListener("rating:answered", () => {
  showProgress();
  markAnswers();
});
byId("previous").addEventListener("click", back);
byId("next").addEventListener("click", () => move(1));
byId("keep").addEventListener("click", keepEarlierAnswers);
byId("explain-last").addEventListener("click", () => openReason(justAnswered()));

followAddress();
send();
sendPriorities();
