// What can be done to the worksheet's cells and rows, and undone.

import { fill } from "./shared.js";
import { cursor, neighbour, select } from "./worksheet-cursor.js";
import { allRows, body, columns, isEditable, makeRow, setCell } from "./worksheet-rows.js";
import { arrange, save } from "./worksheet-sync.js";

const undoButton = document.querySelector("[data-do=undo]");
const undoSteps = [];

function remember(label, undo) {
  undoSteps.push({ label, undo });
  showCounts();
}

/** `change(write)` calls `write(row, column, text)` for each cell. All of it is one step to undo. */
export function changeCells(change) {
  const before = [];
  change((row, column, text) => {
    const { field } = columns[column];
    const old = { row, column, text: row.cells[field], wasNew: !row.id };
    setCell(row, columns[column], text);
    if (row.cells[field] !== old.text) before.push(old);
  });
  save();
  if (!before.length) return;
  remember(fill(undoButton.dataset.cells, { count: before.length }), () => {
    const added = new Set(before.filter(({ wasNew, row }) => wasNew && row.id).map(({ row }) => row));
    for (const { row, column, text } of before) if (!added.has(row)) setCell(row, columns[column], text);
    select(before[0].row.node.isConnected ? before[0].row : cursor.row, before[0].column);
    save();
    for (const row of added) onRow("delete", row, takeOut);
  });
}

function onRow(action, row, apply) {
  arrange(
    () => row.id && { action, id: row.id },
    (answer) => {
      apply(row, answer);
      showCounts();
    },
  );
}

function takeOut(row) {
  if (row === cursor.row) select(neighbour(row, 1));
  row.node.remove();
}

function move(direction) {
  const moved = cursor.row;
  let above;
  arrange(
    () => {
      const passed = neighbour(moved, direction);
      if (!moved.id || !passed?.id) return null;
      above = direction > 0 ? passed : passed.node.previousSibling?.row;
      return { action: "move", id: moved.id, after: above?.id };
    },
    () => {
      if (above) above.node.after(moved.node);
      else body.prepend(moved.node);
      select(moved);
    },
  );
}

function duplicate() {
  onRow("duplicate", cursor.row, (source, { rows }) => {
    const copy = makeRow(rows[0]);
    source.node.after(copy.node);
    select(copy);
  });
}

function remove() {
  onRow("delete", cursor.row, (row) => {
    if (!row.node.isConnected) return;
    const below = row.node.nextSibling;
    takeOut(row);
    remember(fill(undoButton.dataset.row, { id: row.id }), () =>
      onRow("restore", row, () => {
        body.insertBefore(row.node, below.isConnected ? below : body.lastChild);
        select(row);
      }),
    );
  });
}

function undo() {
  undoSteps.pop()?.undo();
  showCounts();
}

export const tools = isEditable ? { up: () => move(-1), down: () => move(1), duplicate, delete: remove, undo } : {};

export function showCounts() {
  const status = document.getElementById("row-count");
  const stored = allRows().filter((row) => row.id);
  const counts = { all: stored.length, shown: stored.filter((row) => !row.node.hidden).length };
  status.textContent = fill(counts.shown < counts.all ? status.dataset.some : status.dataset.all, counts);
  if (!isEditable) return;
  Object.assign(undoButton, { hidden: !undoSteps.length, textContent: undoSteps.at(-1)?.label });
  document.getElementById("onwards").hidden = !stored.length;
}
