// Texts that the server would refuse. Such a text stays in its cell, marked, and is not sent.

import { inWesternSigns } from "../keyboards.js";
import { columnOf } from "./columns.js";
import { pathOf } from "./items.js";
import { lineOf } from "./lines.js";
import { notice } from "./notices.js";
import { fold, page, say } from "./page.js";
import { emit, on } from "./signals.js";

const FAULTS_SHOWN = 5;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i;

const area = document.getElementById("problems");
const refused = new Map();

const placeKey = (key, field) => `${key}\t${field}`;

export const refusedText = (line, column) => refused.get(placeKey(line.key, column.field))?.text;
export const hasFaults = () => refused.size > 0;
export const placeOf = (line, column) => `${(line?.row ?? line?.block?.[0])?.id ?? say("new")}, ${column.name}`;

export function refuse(key, field, text, reason) {
  refused.set(placeKey(key, field), { key, field, text, reason });
}

export const forgive = (key, field) => refused.delete(placeKey(key, field));

/** As it would be stored: a rating by its code, and a choice as its list spells it. */
export function spelled(column, typed) {
  const text = (column.kind === "number" ? inWesternSigns(typed) : typed).trim();
  const comparable = (words) => inWesternSigns(fold(words));
  const folded = comparable(text).replace(/^(\d+)[.,]0*$/, "$1");
  const matches = (key) => column.terms.find((term) => comparable(term[key]) === folded);
  const choice = column.choices.find((candidate) => fold(candidate) === fold(text));
  return (matches("code") ?? matches("label"))?.code ?? choice ?? text;
}

/** Why this text cannot stand in this column, or "". */
export function faultOf(column, text) {
  const choices = column.kind === "rating" ? column.terms.map((term) => term.code) : column.choices;
  const values = { text, choices: choices.join(", "), ...page.limits };
  if (!text) return "";
  if (text.length > page.limits.longest) return say("too_long", values);
  if (column.kind === "rating" && !choices.includes(text)) return say("not_a_rating", values);
  if (column.kind === "choice" && !choices.includes(text)) return say("not_a_choice", values);
  if (column.kind === "number" && !NUMBER.test(text)) return say("not_a_number", values);
  if (column.kind === "date" && !isDate(text)) return say("not_a_date", values);
  if (column.field === "item" && pathOf(text).length > page.limits.levels) return say("too_deep", values);
  return "";
}

function isDate(text) {
  const date = new Date(text);
  return !Number.isNaN(date.getTime()) && date.toISOString().slice(0, 10) === text;
}

on("drawn", () => {
  const faults = [...refused.values()].slice(0, FAULTS_SHOWN);
  const texts = faults.map(
    ({ key, field, reason }) => `${placeOf(lineOf(key), columnOf(field) ?? { name: field })}: ${reason}`,
  );
  if (area.signature === `${texts}`) return;
  area.signature = `${texts}`;
  area.replaceChildren(...faults.map((fault, index) => notice(texts[index], "error", () => dismiss(fault))));
});

function dismiss({ key, field }) {
  forgive(key, field);
  emit("view");
}
