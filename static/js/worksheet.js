// The worksheet's keyboard, mouse and clipboard, after the habits of a spreadsheet.

import { element } from "./shared.js";
import { formatBlock, parseBlock } from "./worksheet-clipboard.js";
import { block, cursor, neighbour, select, step } from "./worksheet-cursor.js";
import { allRows, body, cellNode, columns, faultOf, grid, isEditable, paint, placeOf } from "./worksheet-rows.js";
import { showProblems } from "./worksheet-sync.js";
import { changeCells, showCounts, tools } from "./worksheet-tools.js";

const PAGE_ROWS = 10;

const filter = document.getElementById("filter");
let editor;

function startEditing(text = cursor.row.cells[columns[cursor.column].field]) {
  if (!isEditable || editor) return;
  const { row, column } = cursor;
  editor = element("textarea", { value: text, rows: 1, dir: "auto", ariaLabel: placeOf(row, columns[column]) });
  editor.addEventListener("blur", () => document.hasFocus() && stopEditing({ focus: false }));
  cellNode(row, column).replaceChildren(editor);
  editor.focus();
  editor.setSelectionRange(text.length, text.length);
}

function stopEditing({ keep = true, focus = true } = {}) {
  if (!editor) return;
  const { row, column } = cursor;
  const closing = editor;
  editor = undefined;
  if (focus) cellNode(row, column).focus();
  closing.remove();
  if (keep) changeCells((write) => write(row, column, closing.value));
  else paint(row);
}

function dropRefusedText() {
  const { row, column } = cursor;
  if (faultOf(row, columns[column])) changeCells((write) => write(row, column, row.saved[columns[column].field]));
}

function pressWhileEditing(event) {
  const { key, shiftKey } = event;
  if (event.isComposing || !(key === "Escape" || key === "Tab" || (key === "Enter" && !shiftKey))) return;
  event.preventDefault();
  stopEditing({ keep: key !== "Escape" });
  if (key === "Enter") step(1);
  if (key === "Tab") select(cursor.row, cursor.column + (shiftKey ? -1 : 1));
}

function press(event) {
  const { row, column } = cursor;
  const jump = event.ctrlKey || event.metaKey;
  const options = { extend: event.shiftKey };
  const forwards = document.dir === "rtl" ? -1 : 1;
  const tabTo = column + (event.shiftKey ? -1 : 1);
  const action = {
    ArrowUp: event.altKey ? tools.up : () => step(jump ? -body.children.length : -1, options),
    ArrowDown: event.altKey ? tools.down : () => step(jump ? body.children.length : 1, options),
    ArrowLeft: () => select(row, column - forwards, options),
    ArrowRight: () => select(row, column + forwards, options),
    PageUp: () => step(-PAGE_ROWS, options),
    PageDown: () => step(PAGE_ROWS, options),
    Home: () => select(row, 0, options),
    End: () => select(row, columns.length, options),
    Enter: () => startEditing(),
    F2: () => startEditing(),
    Escape: dropRefusedText,
    Backspace: () => startEditing(""),
    Delete: isEditable && (() => changeCells((write) => block().flat().forEach((cell) => write(...cell, "")))),
    z: jump && tools.undo,
    // Tab leaves the grid only at the end of a row, so that a row can be filled in as in a spreadsheet.
    Tab: columns[tabTo] && (() => select(row, tabTo)),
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
  const lines = parseBlock(event.clipboardData.getData("text/plain"));
  if (!isEditable || (editor && lines.every((line) => line.length === 1))) return;
  event.preventDefault();
  let [[[row, left]]] = block();
  const room = columns.length - left;
  if (lines.some((line) => line.slice(room).some(Boolean))) {
    return showProblems(document.getElementById("problems").dataset.overflow);
  }
  stopEditing({ keep: false });
  changeCells((write) => {
    for (const line of lines) {
      line.slice(0, room).forEach((text, offset) => write(row, left + offset, text));
      row = neighbour(row, 1) ?? row;
    }
  });
}

function copy(event) {
  if (editor) return;
  event.preventDefault();
  const lines = block().map((line) => line.map((cell) => cellNode(...cell).textContent));
  event.clipboardData.setData("text/plain", formatBlock(lines));
}

filter.addEventListener("input", () => {
  const wanted = filter.value.trim().toLowerCase();
  for (const row of allRows()) {
    const text = [row.id, ...Object.values(row.cells)].join("\n").toLowerCase();
    row.node.hidden = Boolean(row.id) && !text.includes(wanted);
  }
  select(allRows().find((row) => !row.node.hidden), cursor.column, { focus: false });
  showCounts();
});

body.addEventListener("mousedown", (event) => {
  const cell = event.target.closest("[role=row] > *");
  if (!cell || event.target === editor) return;
  event.preventDefault();
  const isSecondClick = cell === document.activeElement;
  stopEditing({ focus: false });
  select(cell.parentElement.row, [...cell.parentElement.children].indexOf(cell) - 1, { extend: event.shiftKey });
  if (isSecondClick) startEditing();
});

grid.addEventListener("keydown", (event) => cursor.row && (editor ? pressWhileEditing(event) : press(event)));
grid.addEventListener("worksheet:saved", () => {
  if (!cursor.row.node.isConnected) select(body.firstChild.row);
  showCounts();
});
// A cell that is not being edited gets no clipboard events of its own.
document.addEventListener("paste", (event) => grid.contains(document.activeElement) && paste(event));
document.addEventListener("copy", (event) => grid.contains(document.activeElement) && copy(event));
document.getElementById("row-tools")?.addEventListener("click", ({ target }) => tools[target.dataset.do]?.());

select(cursor.row, cursor.column, { focus: false });
showCounts();
// A phone shows two columns, and one of them should be the failure mode.
const headers = grid.firstElementChild.children;
if (grid.clientWidth < grid.scrollWidth / 2) {
  grid.scrollLeft = headers[cursor.column + 1].offsetLeft - headers[1].offsetLeft;
}
