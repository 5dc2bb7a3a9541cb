// One tap answers and moves on, and Back takes it back.

import { answer, answerTo, isGap } from "./answers.js";
import { go, goToQuestion, isInSight, isWide } from "./place.js";
import { questions } from "./questions.js";

// Long enough to see the choice.
const PAUSE_MS = 200;
// The second tap of a double tap comes within this time, and must not answer the next question.
const DOUBLE_TAP_MS = 500;

let pause;
let lastStep;

/** The question whose answer led to where the member is now, if one did. */
export const justAnswered = () => lastStep?.question;

export function answerByKey(question, change) {
  const step = record(question, change);
  moveOn(step);
}

export function answerByTap(question, change) {
  const step = record(question, change);
  if (isInSight(questions[indexAfter(question)])) {
    moveOn(step);
    return;
  }
  document.body.classList.add("settling");
  setTimeout(() => document.body.classList.remove("settling"), DOUBLE_TAP_MS);
  pause = setTimeout(() => moveOn(step), PAUSE_MS);
}

/** Only the last answer is taken back, so that leafing further back loses nothing. */
export function takeBack() {
  const step = lastStep;
  if (!step) return false;
  answer(step.question, step.before);
  go("card", step.question);
  document.dispatchEvent(new Event("rating:undone"));
  return true;
}

function record(question, change) {
  const { term, cannot_judge } = answerTo(question);
  answer(question, change);
  return { question, before: { term, cannot_judge } };
}

function indexAfter({ card, index }) {
  const isLastOfCard = questions[index + 1]?.card !== card;
  const passedOver = isWide() && isLastOfCard ? card.questions.find(isGap) : undefined;
  return passedOver ? passedOver.index : index + 1;
}

function moveOn(step) {
  goToQuestion(indexAfter(step.question));
  lastStep = step;
  document.dispatchEvent(new Event("rating:answered"));
}

document.addEventListener("rating:moved", () => {
  clearTimeout(pause);
  lastStep = undefined;
});
