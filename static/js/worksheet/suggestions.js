// What is offered while a cell is being typed in: its terms or choices, or what the worksheet says elsewhere.

import { searchFor } from "../searching.js";
import { severityField } from "./columns.js";
import { suggestionSources } from "./hooks.js";
import { blank } from "./lines.js";
import { fold, say } from "./page.js";
import { effectsOf, pickOf, sheet, shownText, textOf } from "./sheet.js";
import { part } from "./store.js";

const MOST = 8;

/** Each is { text, note }. An effect has `pick` too, by which the row comes to share it. */
export function ownSuggestions(line, column, typed) {
  if (column.kind === "rating") return column.terms.map((term) => ({ text: term.code, note: term.label }));
  if (column.kind === "choice") return column.choices.map((text) => ({ text }));
  if (column.field === "effect") return matching(effectsElsewhere(line), typed);
  if (column.kind !== "text" || !typed.trim()) return [];
  const outlined = part("outline").map((branch) => branch[column.field] ?? "");
  const texts = new Set([...outlined, ...sheet.rows.map((row) => textOf(row, column.field))]);
  texts.delete(typed.trim());
  return matching(
    [...texts].map((text) => ({ text })),
    typed,
  );
}

/** A source that fails has nothing to offer, and does not hold up the typing. */
export async function furtherSuggestions(line, column, text) {
  const cells = (line.row ?? line.block?.[0] ?? blank).cells;
  const asked = suggestionSources.map(async (source) => source({ field: column.field, text, cells }));
  const answers = await Promise.allSettled(asked);
  return answers.flatMap((answer) => answer.value ?? []).slice(0, MOST);
}

function effectsElsewhere(line) {
  const here = new Set(line.block ? effectsOf(line.block[0]) : []);
  const offers = new Map();
  for (const effect of new Set(sheet.rows.flatMap(effectsOf))) {
    if (here.has(effect) || !effect.id) continue;
    const severity = shownText(effect, severityField());
    const offer = {
      text: textOf(effect, "effect"),
      note: severity && say("severity", { severity }),
      pick: pickOf(effect),
    };
    const wording = `${fold(offer.text)}\n${severity}`;
    if (!offers.has(wording)) offers.set(wording, offer);
  }
  return [...offers.values()];
}

function matching(offers, typed) {
  const isFound = searchFor(typed);
  return offers.filter(({ text }) => text && isFound(text)).slice(0, MOST);
}
