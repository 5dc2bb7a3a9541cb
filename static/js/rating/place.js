// Where the member is: a view and a question. The address keeps it, for a reload and for the browser's Back.

import { attempt } from "../shared.js";
import { isAnswered } from "./answers.js";
import { questions, sheet } from "./questions.js";

const ADDRESS = /^#(?:round-(\d+)-)?(card|grid|finish)(?:-(\d+))?$/;
// As in rating.css.
const wideScreen = matchMedia("(min-width: 60rem)");

export const place = { view: "", question: questions.find((question) => !isAnswered(question)) ?? questions[0] };

/** A wide screen shows all the questions of a card side by side. */
export const isWide = () => wideScreen.matches;

export function addressOf(view, question = place.question) {
  return `#round-${sheet.round}-${view}-${question.index + 1}`;
}

export function isInSight(question) {
  if (place.view !== "card" || !question) return false;
  return isWide() ? question.card === place.question.card : question === place.question;
}

export function go(view, question = place.question) {
  const isSameScreen = view === "card" && isInSight(question);
  // Safari refuses an address that changes too often. The page works without.
  attempt(() => history[isSameScreen ? "replaceState" : "pushState"](null, "", addressOf(view, question)));
  arrive(view, question, isSameScreen);
}

/** Past the last question comes the finish. */
export function goToQuestion(index) {
  if (index >= questions.length) go("finish");
  else go("card", questions[Math.max(index, 0)]);
}

export function followAddress() {
  const [, round = sheet.round, named, number] = location.hash.match(ADDRESS) ?? [];
  // The page reloads when the next round opens, and must not start that one at the finish.
  const isOfThisRound = Boolean(named) && Number(round) === sheet.round;
  const opening = place.view || (questions.every(isAnswered) ? "finish" : "card");
  const view = isOfThisRound ? named : opening;
  const question = (isOfThisRound && questions[number - 1]) || place.question;
  attempt(() => history.replaceState(null, "", addressOf(view, question)));
  arrive(view, question, false);
}

function arrive(view, question, isSameScreen) {
  const detail = { isSameScreen, isFirst: !place.view };
  Object.assign(place, { view, question });
  document.dispatchEvent(new CustomEvent("rating:moved", { detail }));
}
