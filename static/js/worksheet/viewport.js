// Keeps in the page only the lines that are near the viewport, and the cursor's, which may hold the focus.

import { element } from "../shared.js";
import { paintLine } from "./cells.js";
import { arrangement } from "./columns.js";
import { cursor } from "./cursor.js";
import { coveredEdges } from "./freezing.js";
import { head } from "./header.js";
import { layout } from "./lines.js";
import { grid } from "./page.js";
import { emit } from "./signals.js";

const MARGIN_PX = 300;
const GUESSED_PX = { compact: 37, comfortable: 56 };
// Measuring lines moves their neighbours, which can bring further lines into view.
const MOST_PASSES = 4;

export const body = grid.querySelector(".sheet-body");
const nodes = new Map();
const heights = new Map();
// Where each line starts, and last where they end.
let tops = [0];
let placedLines = [];

export const cellNode = (key, field) => nodes.get(key)?.cells.get(field);
export const linesPerPage = () => Math.max(indexAt(grid.scrollTop + roomForLines()) - indexAt(grid.scrollTop) - 1, 1);

const roomForLines = () => grid.clientHeight - head.offsetHeight;

/** What is on the screen stays where it is, though lines above it come, go or change in height. */
export function draw() {
  const hadFocus = body.contains(document.activeElement);
  const landmark = findLandmark();
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    placeLines(landmark);
    showLines(wantedLines());
    if (!measureLines()) break;
  }
  placeLines(landmark);
  for (const [key, node] of nodes) node.style.insetBlockStart = `${tops[layout.indexes.get(key)]}px`;
  if (hadFocus) focusCursor();
  emit("drawn");
}

export function focusCursor() {
  const cell = cellNode(cursor.key, cursor.field);
  if (cell && !cell.contains(document.activeElement)) cell.focus({ preventScroll: true });
}

export function revealCursor() {
  draw();
  for (let pass = 0; pass < MOST_PASSES && scrollToLine(cursor.index); pass++) draw();
  const cell = cellNode(cursor.key, cursor.field);
  if (cell) scrollToCell(cell);
}

function scrollToLine(index) {
  if (!layout.lines.length) return false;
  const before = grid.scrollTop;
  grid.scrollTop = Math.min(Math.max(before, Math.ceil(tops[index + 1]) - roomForLines()), tops[index]);
  return Math.abs(grid.scrollTop - before) >= 1;
}

function scrollToCell(cell) {
  const frame = grid.getBoundingClientRect();
  const box = cell.getBoundingClientRect();
  const isMirrored = document.dir === "rtl";
  const start = isMirrored ? frame.right - box.right : box.left - frame.left;
  const covered = coveredEdges(cell.dataset.field);
  const hiddenBefore = Math.min(start - covered.start, 0);
  const hiddenAfter = Math.max(start + box.width + covered.end - grid.clientWidth, 0);
  grid.scrollLeft += Math.round(hiddenBefore || hiddenAfter) * (isMirrored ? -1 : 1);
}

/** The line to hold still, and how far below the viewport's top it is: the cursor's if it shows, or else the first. */
function findLandmark() {
  const first = indexAt(grid.scrollTop);
  const inSight = placedLines.slice(first, indexAt(grid.scrollTop + roomForLines()) + 1);
  const staying = inSight.filter((line) => layout.indexes.has(line.key));
  const line = staying.find(({ key }) => key === cursor.key) ?? staying[0];
  if (!line || !grid.scrollTop) return null;
  return { key: line.key, offset: tops[placedLines.indexOf(line)] - grid.scrollTop };
}

function placeLines(landmark) {
  const guess = arrangement.compact ? GUESSED_PX.compact : GUESSED_PX.comfortable;
  placedLines = layout.lines;
  tops = [0];
  for (const line of placedLines) tops.push(tops.at(-1) + (heights.get(line.key) ?? guess));
  body.style.blockSize = `${tops.at(-1)}px`;
  if (!landmark) return;
  const wanted = tops[layout.indexes.get(landmark.key)] - landmark.offset;
  // Setting it needlessly would cut a smooth scroll short.
  if (Math.abs(wanted - grid.scrollTop) >= 1) grid.scrollTop = wanted;
}

function indexAt(offset) {
  let low = 0;
  let high = tops.length - 2;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (tops[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

function wantedLines() {
  const first = indexAt(grid.scrollTop - MARGIN_PX);
  const last = indexAt(grid.scrollTop + innerHeight + MARGIN_PX);
  const lines = layout.lines.slice(first, last + 1);
  const chosen = layout.lines[cursor.index];
  if (!chosen || lines.includes(chosen)) return lines;
  return cursor.index < first ? [chosen, ...lines] : [...lines, chosen];
}

function showLines(lines) {
  const wanted = new Set(lines.map((line) => line.key));
  for (const [key, node] of nodes) {
    if (wanted.has(key)) continue;
    node.remove();
    nodes.delete(key);
  }
  const topmost = indexAt(grid.scrollTop + GUESSED_PX.compact / 3);
  for (const line of lines) {
    if (!nodes.has(line.key)) nodes.set(line.key, element("div", { role: "row", cells: new Map() }));
    paintLine(nodes.get(line.key), line, line.index === topmost || line.index === topmost + isCut(topmost));
  }
  putInOrder(lines.map((line) => nodes.get(line.key)));
}

const isCut = (index) => Number(grid.scrollTop - tops[index] > GUESSED_PX.compact / 3);

/** The cursor's line is never moved, since that would take the focus from it. */
function putInOrder(ordered) {
  const fixed = nodes.get(cursor.key);
  let next = null;
  for (const node of ordered.toReversed()) {
    const isInPlace = node.isConnected && (node === fixed || node.nextSibling === next);
    if (!isInPlace) body.insertBefore(node, next);
    next = node;
  }
}

/** Whether any line's height is not what was assumed. */
function measureLines() {
  let hasChanged = false;
  for (const [key, node] of nodes) {
    const height = Math.ceil(node.getBoundingClientRect().height);
    hasChanged ||= height !== heights.get(key);
    heights.set(key, height);
  }
  return hasChanged;
}

export function forgetHeights() {
  heights.clear();
}
