// The member's answers in this round, which the card and the grid both show.

import { confirmed, keep, unsent } from "../outbox.js";
import { cellOf, earlierAnswer, isDecided, questions, sheet } from "./questions.js";

// Stamps follow the server's clock, so that devices whose own clocks differ still order their choices.
const clockOffset = sheet.now - Date.now();
const NO_ANSWER = { term: "", cannot_judge: false, stamp: 0, reason: "", reason_stamp: 0 };

const stampField = (change) => ("reason" in change ? "reason_stamp" : "stamp");
const nameOf = (cell) => JSON.stringify([cell.failure_mode, cell.effect, cell.factor]);

export const answerTo = ({ card, factor }) => card.answers?.[factor] ?? NO_ANSWER;

export function isAnswered(question) {
  const given = answerTo(question);
  return Boolean(given.term || given.cannot_judge);
}

/** Where an earlier answer or an agreed rating stands, saying nothing is an answer too. */
export const isGap = (question) => !isAnswered(question) && !earlierAnswer(question) && !isDecided(question);

/** `change` is { term, cannot_judge } or { reason }. */
export function answer(question, change) {
  const stamp = Math.max(Date.now() + clockOffset, answerTo(question)[stampField(change)] + 1);
  remember(question, change, stamp);
  keep({ round: sheet.round, premise: sheet.premise, choice: { ...cellOf(question), ...change, stamp } });
  document.dispatchEvent(new Event("rating:answered"));
}

function remember(question, change, stamp) {
  const given = { ...answerTo(question), ...change, [stampField(change)]: stamp };
  question.card.answers = { ...question.card.answers, [question.factor]: given };
}

function rememberWhatThePageMissed() {
  const byCell = new Map(questions.map((question) => [nameOf(cellOf(question)), question]));
  for (const { round, premise, choice } of [...confirmed(), ...unsent()]) {
    const question = byCell.get(nameOf(choice));
    if (!question || round !== sheet.round || premise !== sheet.premise) continue;
    const { reason, term, cannot_judge, stamp } = choice;
    const change = "reason" in choice ? { reason } : { term, cannot_judge };
    if (stamp > answerTo(question)[stampField(change)]) remember(question, change, stamp);
  }
}

rememberWhatThePageMissed();
