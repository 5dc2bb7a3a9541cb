// The chosen cell, and the block between it and where Shift was first held.
// Both are kept by line key and field, so that they stay put while lines and columns come and go.

import { columns } from "./columns.js";
import { layout, lineOf } from "./lines.js";
import { emit } from "./signals.js";

export const cursor = { key: null, field: "name", index: 0, column: 0 };
let anchor = null;

const within = (value, length) => Math.min(Math.max(value, 0), length - 1);
const columnIndex = (field) => columns.findIndex((column) => column.field === field);

export const currentLine = () => lineOf(cursor.key);
export const currentColumn = () => columns[cursor.column];
export const currentPlace = () => ({ key: cursor.key, field: cursor.field });

/** After the lines or columns have changed. If its cell has gone, the cursor takes what stands there now. */
export function settleCursor() {
  const column = columnIndex(cursor.field);
  put(layout.indexes.get(cursor.key) ?? cursor.index, column < 0 ? cursor.column : column);
  if (anchor && !(layout.indexes.has(anchor.key) && columnIndex(anchor.field) >= 0)) anchor = null;
}

export function select(index, column = cursor.column, { extend = false, focus = true } = {}) {
  const left = cursor.key;
  anchor = extend ? (anchor ?? currentPlace()) : null;
  put(index, column);
  emit("cursor", { left: left === cursor.key ? null : left, focus });
}

export function selectPlace({ key, field }, options) {
  const column = columnIndex(field);
  select(layout.indexes.get(key) ?? cursor.index, column < 0 ? cursor.column : column, options);
}

export function selectLines(first, last) {
  select(last, columns.length);
  select(first, 0, { extend: true });
}

export function bounds() {
  const line = anchor ? layout.indexes.get(anchor.key) : cursor.index;
  const column = anchor ? columnIndex(anchor.field) : cursor.column;
  return {
    top: Math.min(line, cursor.index),
    bottom: Math.max(line, cursor.index),
    left: Math.min(column, cursor.column),
    right: Math.max(column, cursor.column),
    isBlock: line !== cursor.index || column !== cursor.column,
  };
}

export function selection() {
  const { top, bottom, left, right } = bounds();
  return { lines: layout.lines.slice(top, bottom + 1), columns: columns.slice(left, right + 1) };
}

export const selectedRows = () => selection().lines.flatMap((line) => line.row ?? []);

function put(index, column) {
  cursor.index = Math.max(within(index, layout.lines.length), 0);
  cursor.column = within(column, columns.length);
  cursor.key = layout.lines[cursor.index]?.key ?? null;
  cursor.field = columns[cursor.column].field;
}
