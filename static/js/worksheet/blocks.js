// What is done to a block of cells: copy, paste, clear and fill down.

import { formatBlock, parseBlock } from "./block-text.js";
import { columns } from "./columns.js";
import { bounds, selection } from "./cursor.js";
import { askFor } from "./dialogs.js";
import { canWrite, editor, stopEditing } from "./editor.js";
import { cellShown, cellText, holderOf, isRepeat, layout, lineOf } from "./lines.js";
import { furtherBlank } from "./new-rows.js";
import { notify } from "./notices.js";
import { rights, say } from "./page.js";
import { body } from "./viewport.js";
import { Writing } from "./writing.js";

/** In a block, a cell that only repeats the one above holds nothing to clear. */
export function clearCells() {
  const { lines, columns: chosen } = selection();
  const writing = new Writing();
  for (const line of lines) {
    const cleared = chosen.filter((column) => canWrite(column) && !(bounds().isBlock && isRepeat(line, column)));
    for (const column of cleared) writing.write(line, column, "");
  }
  writing.commitAfterAsking();
}

/** From the block's first line; a single line takes from the one above. */
export function fillDown() {
  const { lines, columns: chosen } = selection();
  const source = lines.length > 1 ? lines.shift() : layout.lines[lines[0].index - 1];
  if (!source) return;
  const writing = new Writing();
  for (const column of chosen.filter(canWrite)) {
    const targets = lines[0].isBlank ? [lines[0]] : holding(lines, column);
    const text = cellText(holding([source], column)[0] ?? lineOf(source.block?.[0].key) ?? source, column);
    for (const line of targets) writing.write(line, column, text, { isTyped: line.isBlank });
  }
  writing.commitAfterAsking();
}

/** Filling gives no cause to a line that only holds a further effect, and no effect to one that only holds a cause. */
const holding = (lines, column) => lines.filter((line) => holderOf(line, column));

function paste(event) {
  const block = parseBlock(event.clipboardData.getData("text/plain"));
  if (!rights.edit || (editor && block.every((texts) => texts.length === 1))) return;
  event.preventDefault();
  stopEditing({ keep: false });
  const { top, left, isBlock } = bounds();
  const room = columns.slice(left);
  if (block.some((texts) => texts.slice(room.length).some(Boolean))) return notify(say("overflow"));
  const writing = new Writing();
  if (isBlock && block.flat().length === 1) fillSelection(writing, block[0][0]);
  else writeBlock(writing, block, top, room);
  writing.commitAfterAsking();
}

export async function setCells() {
  const names = selection()
    .columns.filter(canWrite)
    .map((column) => column.name);
  const text = await askFor({ title: say("set_cells"), label: names.join(", ") });
  if (text === null) return;
  const writing = new Writing();
  fillSelection(writing, text);
  writing.commitAfterAsking();
}

function fillSelection(writing, text) {
  const { lines, columns: chosen } = selection();
  for (const column of chosen.filter(canWrite)) {
    for (const line of holding(lines, column)) writing.write(line, column, text);
  }
}

/** From the empty line on, each pasted line is a new one. */
function writeBlock(writing, block, top, room) {
  const leftOut = new Set();
  let line = null;
  for (const [offset, texts] of block.entries()) {
    line = line?.isBlank ? furtherBlank(line) : layout.lines[top + offset];
    for (const [place, text] of texts.slice(0, room.length).entries()) {
      const column = room[place];
      const isSameAsAbove = !text.trim() && !line.isBlank && isRepeat(line, column);
      if (canWrite(column) && !isSameAsAbove) writing.write(line, column, text);
      else if (text.trim()) leftOut.add(column.name);
    }
  }
  if (leftOut.size) notify(say("left_out", { columns: [...leftOut].join(", ") }), "warning");
}

function copy(event) {
  if (editor) return;
  event.preventDefault();
  const { lines, columns: chosen } = selection();
  const text = (line, column) => (line !== lines[0] && isRepeat(line, column) ? "" : cellShown(line, column));
  const block = lines.map((line) => chosen.map((column) => text(line, column)));
  event.clipboardData.setData("text/plain", formatBlock(block));
}

function cut(event) {
  copy(event);
  if (!editor && rights.edit) clearCells();
}

// A cell that is not being edited gets no clipboard events of its own.
for (const [name, handle] of Object.entries({ copy, cut, paste })) {
  document.addEventListener(name, (event) => body.contains(document.activeElement) && handle(event));
}
