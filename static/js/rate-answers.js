// The member's answers in this round, which the card and the grid both show.

import { keep, unsent } from "./outbox.js";
import { pageData } from "./shared.js";

const sheet = pageData("sheet");
// Stamps follow the server's clock, so that devices whose own clocks differ still order their choices.
const clockOffset = sheet.now - Date.now();

export const { rows } = sheet;
export const factors = [...document.querySelectorAll(".factor")].map((fieldset) => fieldset.dataset.factor);

export const answerOf = (row, factor) =>
  row.answers?.[factor] ?? { term: "", cannot_judge: false, reason: "", stamp: 0 };
export const isGiven = (answer) => Boolean(answer?.term || answer?.cannot_judge);
export const isComplete = (row) => factors.every((factor) => isGiven(answerOf(row, factor)));

export function answer(row, factor, change) {
  const before = answerOf(row, factor);
  const after = { ...before, ...change, stamp: Math.max(Date.now() + clockOffset, before.stamp + 1) };
  row.answers = { ...row.answers, [factor]: after };
  keep(sheet.round, { failure_mode: row.key, factor, ...after });
  document.dispatchEvent(new Event("rate:answered"));
}

for (const { round, choice } of unsent()) {
  const { failure_mode: key, factor, ...waiting } = choice;
  const row = round === sheet.round && rows.find((candidate) => candidate.key === key);
  if (row && waiting.stamp > answerOf(row, factor).stamp) row.answers = { ...row.answers, [factor]: waiting };
}
