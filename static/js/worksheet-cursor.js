// The chosen cell of the worksheet, and the block between it and where Shift was first held.

import { body, cellNode, columns } from "./worksheet-rows.js";

export const cursor = { row: body.firstChild?.row, column: columns.findIndex(({ field }) => field === "name") };
let anchor = { ...cursor };

/** The next row that the filter shows, downwards (1) or upwards (-1). */
export function neighbour(from, direction) {
  let { node } = from;
  do node = direction > 0 ? node.nextSibling : node.previousSibling;
  while (node?.hidden);
  return node?.row;
}

/** Lines of [row, column] pairs, from the top left. */
export function block() {
  const isBelow = anchor.row.node.compareDocumentPosition(cursor.row.node) & Node.DOCUMENT_POSITION_FOLLOWING;
  const [first, last] = isBelow ? [anchor.row, cursor.row] : [cursor.row, anchor.row];
  const left = Math.min(anchor.column, cursor.column);
  const width = Math.abs(anchor.column - cursor.column) + 1;
  const rows = [first];
  while (rows.at(-1) !== last) rows.push(neighbour(rows.at(-1), 1) ?? last);
  return rows.map((row) => Array.from({ length: width }, (_, offset) => [row, left + offset]));
}

export function select(row, column = cursor.column, { focus = true, extend = false } = {}) {
  if (!row) return;
  cellNode(cursor.row, cursor.column).removeAttribute("tabindex");
  cursor.row.node.classList.remove("chosen");
  for (const node of body.querySelectorAll("[aria-selected]")) node.ariaSelected = null;

  Object.assign(cursor, { row, column: Math.min(Math.max(column, 0), columns.length - 1) });
  if (extend) for (const cell of block().flat()) cellNode(...cell).ariaSelected = "true";
  else anchor = { ...cursor };
  cellNode(row, cursor.column).tabIndex = 0;
  row.node.classList.add("chosen");
  if (focus) cellNode(row, cursor.column).focus();
}

export function step(rows, options) {
  let target = cursor.row;
  for (let count = Math.abs(rows); count > 0; count--) target = neighbour(target, rows) ?? target;
  select(target, cursor.column, options);
}
