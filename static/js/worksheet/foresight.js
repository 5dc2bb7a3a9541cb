// Shows a change at once, as the server will probably make it. The server's answer then replaces the guess.
// A change that is not foreseen here shows when that answer comes.

import { allColumns, columnOf, MODE_LEVELS, severityField } from "./columns.js";
import { itemText, pathOf } from "./items.js";
import { continued, isFurtherEffect } from "./new-rows.js";
import { expectedChanges } from "./outbox.js";
import { fold } from "./page.js";
import { rowsReached } from "./sharing.js";
import { causesOf, effectsOf, isShared, sheet, shownText, textOf } from "./sheet.js";
import { keyOf, part, store } from "./store.js";

export function rebuildSheet() {
  const ranks = part("ranks");
  sheet.rows = part("order").map((id, index) => ({ ...store.rows.get(id), key: keyOf(id), rank: ranks[index] }));
  sheet.effects = new Map([...store.effects].map(([id, effect]) => [id, { ...effect }]));
  sheet.byKey = new Map();
  sheet.modes = new Map();
  sheet.rows.forEach(register);
  for (const change of expectedChanges()) guesses[change.do]?.(change);
}

const rowNamed = (name) => sheet.byKey.get(keyOf(name));
const without = (rows) => sheet.rows.filter((row) => !rows.includes(row));
const hasSeverity = (row) => Boolean(shownText(row, severityField()));

function register(row) {
  sheet.byKey.set(row.key, row);
  if (!sheet.modes.has(row.mode)) sheet.modes.set(row.mode, []);
  sheet.modes.get(row.mode).push(row);
}

function setMode(row, mode) {
  sheet.modes.set(
    row.mode,
    causesOf(row).filter((other) => other !== row),
  );
  row.mode = mode;
  register(row);
}

function setCell(holder, field, text) {
  holder.cells = { ...holder.cells, [field]: text };
}

/** The old figures must not stand beside new ratings, and only the server works out the new ones. */
function awaitResults(rows, rated) {
  rated.marks = [];
  for (const row of rows) {
    row.cells = { ...row.cells, rpn: "", ap: "", after: "" };
    Object.assign(row, { rank: null, after: null, governing: null });
  }
}

function insert(row, above) {
  sheet.rows.splice(above ? sheet.rows.indexOf(above) + 1 : sheet.rows.length, 0, row);
  register(row);
}

function effectMeant(row, { effect: id, effect_name: name }) {
  const effects = effectsOf(row);
  return (
    effects.find((effect) => isShared(effect) && effect.id === id) ?? effects.find(named(name ?? "")) ?? effects[0]
  );
}

const named = (name) => (effect) => fold(textOf(effect, "effect")) === fold(name);

function write(change) {
  const row = rowNamed(change.row);
  const column = columnOf(change.field);
  if (!row || !column) return;
  const holder = column.level === "effect" ? effectMeant(row, change) : row;
  if (column.kind === "rating") awaitResults(rowsReached(row, holder, column, "all"), holder);
  if (isShared(holder)) return setCell(holder, change.field, change.text);
  const known = change.field === "effect" && !hasSeverity(row) && knownEffect(change.text);
  const depth = pathOf(textOf(row, "item")).length;
  for (const other of rowsReached(row, row, column, change.scope)) {
    const below = change.field === "item" ? pathOf(textOf(other, "item")).slice(depth) : [];
    setCell(other, change.field, itemText([change.text, ...below]));
    if (known) other.effects = [known.id];
  }
  if (change.scope === "row" && MODE_LEVELS.includes(column.level)) setMode(row, `\n${row.key}`);
}

const knownEffect = (text, pick) => sheet.effects.get(pick?.effect) ?? [...sheet.effects.values()].find(named(text));

function newEffect(cells) {
  const effect = { id: `\n${sheet.effects.size}`, cells, team: {} };
  sheet.effects.set(effect.id, effect);
  return effect;
}

function shareOwnEffect(row) {
  if (row.effects.length || !textOf(row, "effect")) return;
  row.effects = [Object.assign(newEffect(row.cells), { team: row.team }).id];
}

function giveEffect(row, cells, pick, replaced) {
  const effect = knownEffect(cells.effect, pick) ?? newEffect(cells);
  for (const cause of causesOf(row)) {
    awaitResults([cause], cause);
    if (!replaced) shareOwnEffect(cause);
    const ids = cause.effects.map((id) => (id === replaced?.id ? effect.id : id));
    cause.effects = [...new Set([...ids, effect.id])];
  }
}

function effect(change) {
  const row = rowNamed(change.row);
  if (row) giveEffect(row, { effect: change.text }, change.pick, change.replaces && effectMeant(row, change));
}

function add({ after, drafts }) {
  let above = rowNamed(after) ?? sheet.rows.at(-1);
  for (const draft of drafts) {
    if (above && isFurtherEffect(draft.cells)) giveEffect(above, draft.cells, draft.pick);
    else above = sheet.byKey.get(draft.key) ?? addRow(draft, above);
  }
}

function addRow({ key, cells, pick }, above) {
  const row = { key, cells: { ...cells, ...continued(cells, above?.cells ?? {}) }, team: {}, mode: key, effects: [] };
  if (above && !cells.name) {
    if (!above.mode) setMode(above, `\n${above.key}`);
    shareOwnEffect(above);
    row.mode = above.mode;
    row.effects = cells.effect ? [] : above.effects;
  }
  const known = cells.effect && !hasSeverity(row) && knownEffect(cells.effect, pick);
  if (known) row.effects = [known.id];
  insert(row, above);
  return row;
}

function duplicate({ copies }) {
  for (const { row, key } of copies) {
    const source = rowNamed(row);
    const texts = allColumns().filter((column) => !["rating", "result"].includes(column.kind));
    if (!source || sheet.byKey.has(key)) continue;
    const cells = Object.fromEntries(texts.map(({ field }) => [field, textOf(source, field)]));
    insert({ key, cells, team: {}, mode: source.mode, effects: source.effects }, source);
  }
}

function move({ rows, after }) {
  const moved = rows.flatMap((name) => rowNamed(name) ?? []);
  sheet.rows = without(moved);
  sheet.rows.splice(sheet.rows.indexOf(rowNamed(after)) + 1, 0, ...moved);
}

function remove({ target }) {
  if (target.kind === "rows") sheet.rows = without(target.rows.map(rowNamed));
}

const guesses = { write, effect, add, duplicate, move, delete: remove };
