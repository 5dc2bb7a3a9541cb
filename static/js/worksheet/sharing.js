// Which rows a cell's text stands for, and so which ones a change to it reaches. The server's scopes are
// "all" (wherever the text is shared), "mode" (this failure mode) and "row".

import { MODE_LEVELS } from "./columns.js";
import { isSameItem, isWithin } from "./items.js";
import { holderOf } from "./lines.js";
import { causesOf, isShared, rowsWith, sheet, textOf } from "./sheet.js";

/** `all` are the rows that share the text. `least` are those that change with it if it is changed only here. */
export function reachOf(line, column) {
  const holder = holderOf(line, column);
  if (!holder) return { all: [], least: [] };
  const row = line.row ?? line.block[0];
  const all = rowsReached(row, holder, column, "all");
  return { all, least: rowsReached(row, holder, column, leastScope(line, column)) };
}

export const leastScope = (line, column) => (column.level === "mode" && line.row ? "row" : "mode");

export function rowsReached(row, holder, column, scope) {
  if (isShared(holder)) {
    const isEverywhere = scope === "all" || column.kind === "rating";
    return isEverywhere ? rowsWith(holder) : causesOf(row).filter((other) => other.effects.includes(holder.id));
  }
  if (scope === "row" || column.kind === "rating" || column.level === "cause") return [row];
  const causes = causesOf(row);
  if (!MODE_LEVELS.includes(column.level)) {
    return causes.filter((other) => !other.effects.length && areAlike(row, other, ["effect", column.field]));
  }
  if (scope === "mode" || column.level === "mode" || !textOf(row, column.level)) return causes;
  const item = textOf(row, "item");
  if (column.field === "item") return sheet.rows.filter((other) => isWithin(textOf(other, "item"), item));
  const fields = column.level === "function" ? ["function", column.field] : [column.field];
  return sheet.rows.filter((other) => areAlike(row, other, fields) && isSameItem(textOf(other, "item"), item));
}

const areAlike = (row, other, fields) => fields.every((field) => textOf(other, field) === textOf(row, field));
