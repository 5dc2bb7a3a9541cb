// What the round asks of this member. A card is an effect or a row, and a question is one factor of a card.

import { pageData } from "../shared.js";

export const sheet = pageData("sheet");
export const cards = sheet.rows;
export const questions = [];

for (const [number, card] of cards.entries()) {
  card.index = number;
  card.questions = card.factors.map((factor, offset) => ({ card, factor, index: questions.length + offset }));
  questions.push(...card.questions);
}

export const earlierAnswer = ({ card, factor }) => card.earlier?.[factor];
export const isDecided = ({ card, factor }) => Boolean(card.decided?.[factor]);
export const reasonsOfTeam = ({ card, factor }) => card.reasons?.[factor] ?? [];
export const votesOfTeam = ({ card, factor }) => card.spread?.[factor] ?? [];

/** How a choice names the question's cell to the server. */
export function cellOf({ card, factor }) {
  return card.effect_id ? { effect: card.effect_id, factor } : { failure_mode: card.key, factor };
}
