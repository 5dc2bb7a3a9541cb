// The rows, laid out as on the paper form. A failure mode is a block of lines, down which its effects and its causes
// run side by side, so a line can have a cause (`row`), an effect, both or neither.

import { MODE_LEVELS } from "./columns.js";
import { isSameItem } from "./items.js";
import { freshKey, rights } from "./page.js";
import { queriedRows } from "./query.js";
import { effectsOf, sheet, shownText, textOf } from "./sheet.js";

export const layout = { lines: [], indexes: new Map(), rowCount: 0 };

/** The empty line that adds a failure mode. It keeps its `cells` until they say what they belong to. */
export const blank = { key: freshKey(), cells: {}, pick: null, below: null };

/** The block with this row gets a free line, for one more cause or effect: { key, level } or null. */
export const opening = { wanted: null };

export const lineOf = (key) => layout.lines[layout.indexes.get(key)];

export function renewBlank() {
  Object.assign(blank, { key: freshKey(), cells: {}, pick: null, below: null });
}

export function rebuildLines() {
  const rows = queriedRows();
  const lines = blocksOf(rows).flatMap(linesOf);
  if (rights.edit) lines.splice(placeOfBlank(lines), 0, { key: blank.key, isBlank: true, shares: 0, draft: blank });
  layout.rowCount = rows.length;
  setLines(lines);
}

export function setLines(lines) {
  let above = null;
  for (const [index, line] of lines.entries()) {
    line.index = index;
    if (line.isBlank) line.above = above;
    else line.shares = sharedLevels(line, above);
    above = line.isBlank ? null : line;
  }
  layout.lines = lines;
  layout.indexes = new Map(lines.map((line) => [line.key, line.index]));
}

/** What holds the text of this cell, if anything does. */
export function holderOf(line, column) {
  if (line.isBlank) return null;
  if (MODE_LEVELS.includes(column.level)) return line.row ?? line.block[0];
  return (column.level === "effect" ? line.effect : line.row) ?? null;
}

export function cellText(line, column) {
  if (line.isBlank) return line.draft.cells[column.field] ?? "";
  const holder = holderOf(line, column);
  return holder ? textOf(holder, column.field) : "";
}

export function cellShown(line, column) {
  const holder = holderOf(line, column);
  return holder ? shownText(holder, column.field) : cellText(line, column);
}

/** Whether the cell only repeats the one above it, and so shows nothing. */
export function isRepeat(line, column) {
  const level = MODE_LEVELS.indexOf(column.level);
  if (level < 0 || level >= line.shares) return false;
  const text = cellText(line, column);
  const above = cellText(layout.lines[line.index - 1], column);
  if (!text && line.shares < MODE_LEVELS.length) return false;
  return column.field === "item" || text === above;
}

function blocksOf(rows) {
  const blocks = [];
  for (const row of rows) {
    const block = blocks.at(-1);
    if (block && belongTogether(block[0], row)) block.push(row);
    else blocks.push([row]);
  }
  return blocks;
}

/** A row whose effect and severity are its own keeps its own line for them. */
function belongTogether(one, other) {
  return one.mode && one.mode === other.mode && one.effects.length && `${one.effects}` === `${other.effects}`;
}

function linesOf(block) {
  const effects = effectsOf(block[0]);
  const counts = { cause: block.length, effect: effects.length };
  if (block.some((row) => row.key === opening.wanted?.key)) counts[opening.wanted.level] += 1;
  return Array.from({ length: Math.max(counts.cause, counts.effect) }, (_, place) => ({
    key: block[place]?.key ?? `${block[0].key}\n${place}`,
    row: block[place],
    effect: effects[place],
    block,
    place,
  }));
}

/** How many of item, function and failure mode a line has in common with the one above. */
function sharedLevels(line, above) {
  if (!above) return 0;
  const [one, other] = [line.block[0], above.block[0]];
  if (one === other || (one.mode && one.mode === other.mode)) return 3;
  if (!isSameItem(textOf(one, "item"), textOf(other, "item"))) return 0;
  return textOf(one, "function") === textOf(other, "function") ? 2 : 1;
}

function placeOfBlank(lines) {
  const row = sheet.byKey.get(blank.below);
  const last = row ? lines.findLastIndex((line) => line.block.includes(row)) : -1;
  return last < 0 ? lines.length : last + 1;
}
