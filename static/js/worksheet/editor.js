// Typing in a cell. The editor holds on to the line as it was, so a change by someone else is noticed as a clash.

import { element } from "../shared.js";
import { isCalculated } from "./columns.js";
import { currentColumn, currentLine } from "./cursor.js";
import { activeOffer, attachHelp, placeHelp, showHint, showOffers } from "./editor-help.js";
import { placeOf, refusedText } from "./faults.js";
import { cellText, isRepeat } from "./lines.js";
import { rights, say } from "./page.js";
import { reachOf } from "./sharing.js";
import { emit, on } from "./signals.js";
import { furtherSuggestions, ownSuggestions } from "./suggestions.js";
import { cellNode, draw, revealCursor } from "./viewport.js";
import { Writing } from "./writing.js";

/** { input, line, column, reach, isWide }, while a cell is being typed in. */
export let editor = null;

export const canWrite = (column) => !isCalculated(column) && (column.kind === "rating" ? rights.decide : rights.edit);

/** With `isReplacing` the cell starts empty, and in a cell that only repeats, that begins something new. */
export function startEditing({ isReplacing = false } = {}) {
  const line = currentLine();
  const column = currentColumn();
  if (editor || !line || !canWrite(column)) return;
  revealCursor();
  const value = isReplacing ? "" : (refusedText(line, column) ?? cellText(line, column));
  const input = makeInput(value, placeOf(line, column));
  editor = { input, line, column, reach: reachOf(line, column), isWide: !(isReplacing && isRepeat(line, column)) };
  cellNode(line.key, column.field).replaceChildren(input);
  input.focus({ preventScroll: true });
  input.setSelectionRange(value.length, value.length);
  sayReach();
  if (!value) suggest();
  draw();
}

export function stopEditing({ keep = true, focus = true, offer = activeOffer() } = {}) {
  if (!editor) return;
  const { input, line, column, isWide } = editor;
  editor = null;
  if (focus) input.parentElement.focus({ preventScroll: true });
  input.remove();
  showOffers(input, []);
  placeHelp(null);
  if (keep) {
    const writing = new Writing();
    writing.write(line, column, offer?.text ?? input.value, { pick: offer?.pick, isWide, isTyped: true });
    writing.commit();
  }
  emit("view");
}

export function switchReach() {
  editor.isWide = !editor.isWide;
  sayReach();
  placeHelp(editor.input.parentElement);
}

function makeInput(value, label) {
  const input = element("textarea", { value, rows: 1, dir: "auto", ariaLabel: label, ariaAutoComplete: "list" });
  input.setAttribute("aria-controls", "editor-offers");
  input.setAttribute("aria-describedby", "editor-hint");
  input.addEventListener("blur", () => document.hasFocus() && stopEditing({ focus: false }));
  input.addEventListener("input", () => {
    suggest();
    revealCursor();
  });
  return input;
}

function sayReach() {
  const { reach, isWide, column } = editor;
  const count = reach.all.length;
  const hasChoice = reach.least.length < count;
  const narrow = column.level === "mode" ? "only_cause" : "only_mode";
  const picking = column.field === "effect" && hasChoice ? ` ${say("reach_picked")}` : "";
  if (count < 2) showHint("", "");
  else if (isWide || !hasChoice) showHint(say("reach_all", { count }) + picking, hasChoice ? say(narrow) : "");
  else showHint(say(`reach_${narrow}`), say("change_all", { count }));
}

async function suggest() {
  const { input, line, column } = editor;
  const text = input.value;
  const own = ownSuggestions(line, column, text);
  showOffers(input, own);
  const further = await furtherSuggestions(line, column, text);
  if (editor?.input !== input || input.value !== text) return;
  showOffers(input, [...own, ...further]);
  placeHelp(input.parentElement);
}

attachHelp({ choose: (offer) => stopEditing({ offer }), switchReach });
on("drawn", () => editor && placeHelp(editor.input.parentElement));
