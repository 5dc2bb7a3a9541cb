// What can be done to the chosen rows.

import { arrangeColumn, columnOf, isShown } from "./columns.js";
import { currentLine, currentPlace, cursor, selectedRows, selection, selectPlace } from "./cursor.js";
import { askFor } from "./dialogs.js";
import { startEditing } from "./editor.js";
import { perform, redo, undo } from "./history.js";
import { blank, layout, lineOf, opening } from "./lines.js";
import { releaseBlank } from "./new-rows.js";
import { notify } from "./notices.js";
import { freshKey, say } from "./page.js";
import { query, spare } from "./query.js";
import { effectsOf, nameOf, sheet, textOf } from "./sheet.js";
import { emit, on } from "./signals.js";
import { part } from "./store.js";
import { Writing } from "./writing.js";

export const addCause = () => openLine("cause", (line) => !line.row);
export const addEffect = () => openLine("effect", (line) => !line.effect);

/** Goes to the first line of the failure mode that is free in this column. Typing there adds the cause or effect. */
function openLine(field, isFree) {
  const line = currentLine();
  const row = (line.isBlank ? line.above : line)?.block[0];
  if (!row) return typeIn(blank.key, "name");
  const holder = field === "effect" ? effectsOf(row)[0] : line.row;
  if (holder && !textOf(holder, field)) return typeIn(field === "effect" ? row.key : holder.key, field);
  opening.wanted = { key: row.key, level: field };
  emit("view");
  const { block, index } = lineOf(row.key);
  typeIn(layout.lines.find((other) => other.index >= index && other.block === block && isFree(other)).key, field);
}

function typeIn(key, field) {
  if (!isShown(columnOf(field))) arrangeColumn("shown", field, true);
  selectPlace({ key, field });
  startEditing();
}

/** The empty line comes up to below the chosen failure mode. */
export function addMode() {
  releaseBlank();
  let line = currentLine();
  while (layout.lines[line.index + 1]?.shares === 3) line = layout.lines[line.index + 1];
  blank.below = line.block?.[0].key ?? null;
  emit("view");
  typeIn(blank.key, "name");
}

/** A line that was opened for typing closes again when the cursor leaves it. */
on("cursor", ({ left }) => {
  if (left === blank.key) releaseBlank();
  const isOpeningLeft = opening.wanted && currentLine()?.block !== lineOf(opening.wanted.key)?.block;
  const isBlankLeft = blank.below && cursor.key !== blank.key;
  if (isOpeningLeft) opening.wanted = null;
  if (isBlankLeft) blank.below = null;
  if (isOpeningLeft || isBlankLeft) emit("view");
});

export function duplicateRows() {
  const copies = selectedRows().map((row) => ({ row: nameOf(row), key: freshKey() }));
  if (!copies.length) return;
  for (const { key } of copies) spare(key);
  perform([{ do: "duplicate", copies }], say("did_duplicate"), currentPlace());
  selectPlace({ key: copies[0].key, field: cursor.field });
}

/** A cause moves among the causes of its failure mode. At their edge, the whole failure mode moves. */
export function moveRows(direction) {
  if (query.sort) return notify(say("sorted_no_move"), "warning");
  const shown = layout.lines.flatMap((line) => line.row ?? []);
  const rows = direction > 0 ? shown : shown.toReversed();
  const chosen = new Set(selectedRows());
  let first = rows.findIndex((row) => chosen.has(row));
  const last = rows.findLastIndex((row) => chosen.has(row));
  let passed = last + 1;
  if (first < 0 || passed === rows.length) return;
  const areOneMode = (one, other) => rows[one]?.mode && rows[one].mode === rows[other]?.mode;
  if (!areOneMode(last, passed)) {
    while (areOneMode(first, first - 1)) first -= 1;
    while (areOneMode(passed, passed + 1)) passed += 1;
  }
  const moved = rows.slice(first, last + 1);
  const after = direction > 0 ? rows[passed] : sheet.rows[sheet.rows.indexOf(rows[passed]) - 1];
  const names = (direction > 0 ? moved : moved.toReversed()).map(nameOf);
  perform([{ do: "move", rows: names, after: after && nameOf(after) }], say("did_move"), currentPlace());
  emit("cursor", { focus: true });
}

export async function moveToItem() {
  const items = part("outline").filter((branch) => !branch.function);
  const choices = items.map(({ item }) => ({ value: item, label: item }));
  const value = textOf(currentLine().block[0], "item");
  const item = await askFor({ title: say("move_to_item"), label: columnOf("item").name, value, choices });
  if (!item) return;
  const writing = new Writing();
  for (const line of selection().lines.filter(({ row }) => row)) {
    writing.write(line, columnOf("item"), item);
    writing.write(line, columnOf("step"), items.find((branch) => branch.item === item).step);
  }
  writing.commitAfterAsking();
}

export function undoStep() {
  releaseBlank();
  returnTo(undo());
}

export const redoStep = () => returnTo(redo());

/** A row that comes back is there only when the server has answered. */
function returnTo(entry) {
  if (entry?.place) selectPlace(entry.place);
  awaited = entry?.place && !lineOf(entry.place.key) ? { ...entry, from: cursor.key } : null;
}

let awaited = null;

on("answered", (step) => {
  const hasStayed = awaited?.step === step && awaited.from === cursor.key && !document.querySelector(".sheet textarea");
  if (hasStayed && lineOf(awaited.place.key)) selectPlace(awaited.place, { focus: false });
});
