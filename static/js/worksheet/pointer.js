// The mouse and the finger: choosing cells, lines and blocks, and opening menus.

import { openColumnMenu } from "./column-menu.js";
import { columnOf, columns } from "./columns.js";
import { bounds, cursor, select, selectLines } from "./cursor.js";
import { editor, startEditing, stopEditing } from "./editor.js";
import { head } from "./header.js";
import { layout } from "./lines.js";
import { openRowMenu } from "./menus.js";
import { body } from "./viewport.js";

const MAIN_BUTTON = 0;
let isDragging = false;

/** The column is -1 on a line's id. */
function placeAt(target) {
  const cell = target.closest("[role=row] > *");
  if (!cell) return null;
  const column = columns.findIndex(({ field }) => field === cell.dataset.field);
  return { key: cell.parentElement.line.key, column, cell };
}

const indexOf = ({ key }) => layout.indexes.get(key) ?? cursor.index;

function isSelected(place) {
  const { top, bottom } = bounds();
  return top <= indexOf(place) && indexOf(place) <= bottom;
}

body.addEventListener("mousedown", (event) => {
  const place = placeAt(event.target);
  if (!place || event.target.closest("a, button, textarea")) return;
  event.preventDefault();
  if (place.cell.contains(editor?.input ?? null)) return;
  const isSecondClick = place.cell === document.activeElement && !bounds().isBlock;
  stopEditing({ focus: false });
  if (event.button !== MAIN_BUTTON && bounds().isBlock && isSelected(place)) return;
  if (place.column < 0) selectLines(indexOf(place), event.shiftKey ? cursor.index : indexOf(place));
  else select(indexOf(place), place.column, { extend: event.shiftKey });
  isDragging = event.button === MAIN_BUTTON;
  if (isSecondClick && isDragging && !event.shiftKey) startEditing();
});

// Not on mouseover, which also fires when the lines scroll under a pointer that is still.
body.addEventListener("mousemove", (event) => {
  const hasMoved = event.movementX || event.movementY;
  const place = isDragging && event.buttons && hasMoved && !editor && placeAt(event.target);
  if (!place || place.cell === document.activeElement) return;
  select(indexOf(place), Math.max(place.column, 0), { extend: true });
});

addEventListener("mouseup", () => {
  isDragging = false;
});

body.addEventListener("contextmenu", (event) => {
  if (editor || event.target.closest("a")) return;
  event.preventDefault();
  const open = () => openRowMenu({ x: event.clientX, y: event.clientY });
  // Where the menu is asked for as the button goes down, letting go would close it again.
  if (event.buttons) addEventListener("pointerup", () => setTimeout(open), { once: true });
  else open();
});

head.addEventListener("click", ({ target }) => {
  const field = target.closest("button")?.parentElement.dataset.field;
  if (field) openColumnMenu(columnOf(field));
});
