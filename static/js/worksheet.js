// The worksheet's keyboard, mouse and toolbar, after the habits of a spreadsheet.

import { element, fill } from "./shared.js";
import { parseBlock } from "./worksheet-paste.js";
import { allRows, body, cellNode, columns, grid, isEditable, makeRow, placeOf, setCell } from "./worksheet-rows.js";
import { arrange, save, showProblems } from "./worksheet-sync.js";

const PAGE_ROWS = 10;

const filter = document.getElementById("filter");
const undoButton = document.querySelector("[data-do=undo]");
const deleted = [];
let row = body.firstChild?.row;
let column = columns.findIndex(({ field }) => field === "name");
let editor;

/** The next row that the filter shows, downwards (1) or upwards (-1). */
function neighbour(from, direction) {
  let { node } = from;
  do node = direction > 0 ? node.nextSibling : node.previousSibling;
  while (node?.hidden);
  return node?.row;
}

function select(toRow, toColumn = column, focus = true) {
  if (!toRow) return;
  cellNode(row, column).removeAttribute("tabindex");
  row.node.classList.remove("chosen");
  [row, column] = [toRow, Math.min(Math.max(toColumn, 0), columns.length - 1)];
  cellNode(row, column).tabIndex = 0;
  row.node.classList.add("chosen");
  if (focus) cellNode(row, column).focus();
}

function step(rows) {
  let target = row;
  for (let count = Math.abs(rows); count > 0; count--) target = neighbour(target, rows) ?? target;
  select(target);
}

function startEditing(text = row.cells[columns[column].field]) {
  if (!isEditable || editor) return;
  editor = element("textarea", { value: text, rows: 1, dir: "auto", ariaLabel: placeOf(row, columns[column]) });
  editor.addEventListener("blur", () => document.hasFocus() && stopEditing(true, false));
  cellNode(row, column).replaceChildren(editor);
  editor.focus();
  editor.setSelectionRange(text.length, text.length);
}

function stopEditing(keep, focus = true) {
  if (!editor) return;
  const closing = editor;
  editor = undefined;
  if (focus) cellNode(row, column).focus();
  closing.remove();
  setCell(row, columns[column], keep ? closing.value : row.cells[columns[column].field]);
  save();
}

function pressWhileEditing(event) {
  const { key, shiftKey } = event;
  if (event.isComposing || !(key === "Escape" || key === "Tab" || (key === "Enter" && !shiftKey))) return;
  event.preventDefault();
  stopEditing(key !== "Escape");
  if (key === "Enter") step(1);
  if (key === "Tab") select(row, column + (shiftKey ? -1 : 1));
}

function press(event) {
  const jump = event.ctrlKey || event.metaKey;
  const forwards = document.dir === "rtl" ? -1 : 1;
  const action = {
    ArrowUp: () => (event.altKey ? tools.up() : step(jump ? -body.children.length : -1)),
    ArrowDown: () => (event.altKey ? tools.down() : step(jump ? body.children.length : 1)),
    ArrowLeft: () => select(row, column - forwards),
    ArrowRight: () => select(row, column + forwards),
    PageUp: () => step(-PAGE_ROWS),
    PageDown: () => step(PAGE_ROWS),
    Home: () => select(row, 0),
    End: () => select(row, columns.length),
    Enter: () => startEditing(),
    F2: () => startEditing(),
    Backspace: () => startEditing(""),
    Delete: () => isEditable && (setCell(row, columns[column], ""), save()),
    z: jump ? tools.undo : undefined,
    // Tab leaves the grid only at the end of a row, so that a row can be filled in as in a spreadsheet.
    Tab: columns[column + (event.shiftKey ? -1 : 1)] && (() => select(row, column + (event.shiftKey ? -1 : 1))),
  }[event.key];
  if (action) {
    event.preventDefault();
    action();
  } else if ((event.key.length === 1 && (!jump || event.altKey)) || ["Process", "Dead"].includes(event.key)) {
    // The editor takes the focus now, and the key lands in it.
    startEditing("");
  }
}

function paste(event) {
  const block = parseBlock(event.clipboardData.getData("text/plain"));
  if (!isEditable || (editor && block.every((line) => line.length === 1))) return;
  event.preventDefault();
  if (block.some((line) => line.slice(columns.length - column).some(Boolean))) {
    return showProblems(document.getElementById("problems").dataset.overflow);
  }
  stopEditing(false);
  let target = row;
  for (const line of block) {
    line.slice(0, columns.length - column).forEach((text, offset) => setCell(target, columns[column + offset], text));
    target = neighbour(target, 1) ?? target;
  }
  save();
}

function move(direction) {
  const moved = row;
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

function onRow(action, target, apply) {
  if (isEditable) arrange(() => target?.id && { action, id: target.id }, (answer) => (apply(target, answer), showCounts()));
}

const tools = {
  up: () => isEditable && move(-1),
  down: () => isEditable && move(1),
  duplicate: () =>
    onRow("duplicate", row, (source, { rows }) => {
      const copy = makeRow(rows[0]);
      source.node.after(copy.node);
      select(copy);
    }),
  delete: () =>
    onRow("delete", row, (gone) => {
      if (!gone.node.isConnected) return;
      deleted.push({ gone, below: gone.node.nextSibling });
      select(neighbour(gone, 1));
      gone.node.remove();
    }),
  undo: () =>
    onRow("restore", deleted.at(-1)?.gone, (gone) => {
      if (deleted.at(-1)?.gone !== gone) return;
      const { below } = deleted.pop();
      body.insertBefore(gone.node, below.isConnected ? below : body.lastChild);
      select(gone);
    }),
};

function showCounts() {
  const status = document.getElementById("row-count");
  const stored = allRows().filter((candidate) => candidate.id);
  const counts = { all: stored.length, shown: stored.filter((candidate) => !candidate.node.hidden).length };
  status.textContent = fill(counts.shown < counts.all ? status.dataset.some : status.dataset.all, counts);
  if (!undoButton) return;
  undoButton.hidden = !deleted.length;
  undoButton.textContent = fill(undoButton.dataset.text, { id: deleted.at(-1)?.gone.id });
}

filter.addEventListener("input", () => {
  const wanted = filter.value.trim().toLowerCase();
  for (const candidate of allRows()) {
    const text = [candidate.id, ...Object.values(candidate.cells)].join("\n").toLowerCase();
    candidate.node.hidden = Boolean(candidate.id) && !text.includes(wanted);
  }
  select(allRows().find((candidate) => !candidate.node.hidden), column, false);
  showCounts();
});

body.addEventListener("mousedown", (event) => {
  const cell = event.target.closest("[role=row] > *");
  if (!cell || event.target === editor) return;
  event.preventDefault();
  const isSecondClick = cell === document.activeElement;
  stopEditing(true, false);
  select(cell.parentElement.row, [...cell.parentElement.children].indexOf(cell) - 1);
  if (isSecondClick) startEditing();
});

grid.addEventListener("keydown", (event) => row && (editor ? pressWhileEditing(event) : press(event)));
grid.addEventListener("worksheet:saved", () => {
  if (!row.node.isConnected) select(body.firstChild.row);
  showCounts();
});
// A cell that is not being edited gets no clipboard events of its own.
document.addEventListener("paste", (event) => grid.contains(document.activeElement) && paste(event));
document.addEventListener("copy", (event) => {
  if (editor || !grid.contains(document.activeElement)) return;
  event.preventDefault();
  event.clipboardData.setData("text/plain", document.activeElement.textContent);
});
document.getElementById("row-tools")?.addEventListener("click", ({ target }) => tools[target.dataset.do]?.());

select(row, column, false);
showCounts();
// A phone shows two columns, and one of them should be the failure mode.
const headers = grid.firstElementChild.children;
if (grid.clientWidth < grid.scrollWidth / 2) grid.scrollLeft = headers[column + 1].offsetLeft - headers[1].offsetLeft;
