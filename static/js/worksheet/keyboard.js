// The keys, after the habits of a spreadsheet.

import { clearCells, fillDown } from "./blocks.js";
import { columns } from "./columns.js";
import { addCause, addEffect, moveRows, redoStep, undoStep } from "./commands.js";
import { currentColumn, currentLine, cursor, select, selectLines } from "./cursor.js";
import { canWrite, editor, startEditing, stopEditing, switchReach } from "./editor.js";
import { hasOffers, stepOffer } from "./editor-help.js";
import { forgive } from "./faults.js";
import { layout } from "./lines.js";
import { openRowMenu } from "./menus.js";
import { releaseBlank } from "./new-rows.js";
import { grid, rights } from "./page.js";
import { openReplace } from "./replace.js";
import { emit } from "./signals.js";
import { body, cellNode, linesPerPage } from "./viewport.js";

// Safari ends a composition before the Enter that ended it arrives, and marks that key with this code alone.
const COMPOSING = 229;

const hasControl = (event) => (event.ctrlKey || event.metaKey) && !event.altKey;

body.addEventListener("keydown", (event) => {
  if (!currentLine()) return;
  const isComposing = event.isComposing || event.keyCode === COMPOSING;
  if (editor && isComposing) return;
  const action = editor ? whileEditing(event) : (hasControl(event) && withControl(event)) || onCell(event);
  if (action) {
    event.preventDefault();
    action();
  } else if (!editor && (isComposing || isCharacter(event))) {
    // The editor takes the focus now, and the key lands in it.
    startEditing({ isReplacing: true });
  }
});

const isCharacter = (event) => ([...event.key].length === 1 && !hasControl(event)) || event.key === "Dead";

function whileEditing(event) {
  const { input } = editor;
  const canStep = hasOffers() && !input.value.includes("\n");
  const thenLeave = (move) => () => {
    stopEditing();
    move();
  };
  if (event.key === "Enter" && hasControl(event)) return thenLeave(event.shiftKey ? addEffect : addCause);
  if (event.key === "Enter" && event.altKey) return () => document.execCommand("insertText", false, "\n");
  return {
    Enter: !event.shiftKey && finishAndGoDown,
    Tab: thenLeave(() => select(cursor.index, cursor.column + (event.shiftKey ? -1 : 1))),
    Escape: () => stopEditing({ keep: false }),
    F4: !event.altKey && switchReach,
    ArrowDown: canStep && (() => stepOffer(input, 1)),
    ArrowUp: canStep && (() => stepOffer(input, -1)),
  }[event.key];
}

/** To the line that was below, even if the edit sorts this one elsewhere. */
function finishAndGoDown() {
  const below = layout.lines[cursor.index + 1]?.key;
  stopEditing();
  releaseBlank();
  select(layout.indexes.get(below) ?? cursor.index + 1);
}

function withControl(event) {
  // By the letter, or by its place on a keyboard that has other letters.
  const key = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() : event.code.replace("Key", "").toLowerCase();
  const reading = {
    a: () =>
      selectLines(
        0,
        layout.lines.findLastIndex((line) => !line.isBlank),
      ),
    f: () => document.getElementById("filter").select(),
  };
  const editing = {
    enter: event.shiftKey ? addEffect : addCause,
    numpadenter: event.shiftKey ? addEffect : addCause,
    z: event.shiftKey ? redoStep : undoStep,
    y: redoStep,
    d: fillDown,
    h: openReplace,
  };
  return reading[key] ?? (rights.edit && editing[key]);
}

function onCell(event) {
  const { index, column } = cursor;
  const far = hasControl(event) ? Number.POSITIVE_INFINITY : 1;
  const forwards = document.dir === "rtl" ? -far : far;
  const go = (toLine, toColumn) => () => select(toLine, toColumn, { extend: event.shiftKey });
  const tabTo = column + (event.shiftKey ? -1 : 1);
  const openMenu = () => openRowMenu(cellNode(cursor.key, cursor.field));
  return {
    ArrowUp: event.altKey ? rights.edit && (() => moveRows(-1)) : go(index - far, column),
    ArrowDown: event.altKey ? rights.edit && (() => moveRows(1)) : go(index + far, column),
    ArrowLeft: !event.altKey && go(index, column - forwards),
    ArrowRight: !event.altKey && go(index, column + forwards),
    PageUp: go(index - linesPerPage(), column),
    PageDown: go(index + linesPerPage(), column),
    Home: go(hasControl(event) ? 0 : index, 0),
    End: go(hasControl(event) ? layout.lines.length : index, columns.length),
    Enter: openCell,
    F2: openCell,
    F10: event.shiftKey && openMenu,
    ContextMenu: openMenu,
    Escape: dropRefusedText,
    Backspace: () => startEditing({ isReplacing: true }),
    Delete: rights.edit && clearCells,
    " ": event.shiftKey && (() => selectLines(index, index)),
    // Tab leaves the grid only at the end of a line, so that a line can be filled in as in a spreadsheet.
    Tab: columns[tabTo] && (() => select(index, tabTo)),
  }[event.key];
}

function openCell() {
  if (canWrite(currentColumn())) startEditing();
  else grid.querySelector("[tabindex='0'] a")?.click();
}

function dropRefusedText() {
  forgive(cursor.key, cursor.field);
  emit("view");
}
