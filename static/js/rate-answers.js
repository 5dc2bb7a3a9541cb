// The member's answers in this round, which the card and the grid both show.

import { confirmed, keep, unsent } from "./outbox.js";
import { pageData } from "./shared.js";

const sheet = pageData("sheet");
// Stamps follow the server's clock, so that devices whose own clocks differ still order their choices.
const clockOffset = sheet.now - Date.now();

export const { rows } = sheet;
export const factors = [...document.querySelectorAll(".factor")].map((fieldset) => fieldset.dataset.factor);

const NO_ANSWER = { term: "", cannot_judge: false, stamp: 0, reason: "", reason_stamp: 0 };
const stampField = (change) => ("reason" in change ? "reason_stamp" : "stamp");

export const answerOf = (row, factor) => row.answers?.[factor] ?? NO_ANSWER;
export const isGiven = (answer) => Boolean(answer?.term || answer?.cannot_judge);
export const isComplete = (row) => factors.every((factor) => isGiven(answerOf(row, factor)));
export const hasGap = (row) => factors.some((factor) => !isGiven(answerOf(row, factor)) && !row.earlier?.[factor]);

function show(row, factor, change, stamp) {
  row.answers = { ...row.answers, [factor]: { ...answerOf(row, factor), ...change, [stampField(change)]: stamp } };
}

/** `change` is { term, cannot_judge } or { reason }. */
export function answer(row, factor, change) {
  const stamp = Math.max(Date.now() + clockOffset, answerOf(row, factor)[stampField(change)] + 1);
  show(row, factor, change, stamp);
  keep({ round: sheet.round, premise: sheet.premise, choice: { failure_mode: row.key, factor, ...change, stamp } });
  document.dispatchEvent(new Event("rate:answered"));
}

for (const { round, premise, choice } of [...confirmed(), ...unsent()]) {
  const { failure_mode: key, factor, stamp, ...change } = choice;
  const row = round === sheet.round && premise === sheet.premise && rows.find((candidate) => candidate.key === key);
  if (row && stamp > answerOf(row, factor)[stampField(change)]) show(row, factor, change, stamp);
}
