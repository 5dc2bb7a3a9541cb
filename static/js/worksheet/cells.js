// How a line and its cells look.

import { localFigure } from "../figures.js";
import { element } from "../shared.js";
import { columns, isCalculated, MODE_LEVELS } from "./columns.js";
import { bounds, cursor } from "./cursor.js";
import { refusedText } from "./faults.js";
import { pin } from "./freezing.js";
import { rowButtons } from "./hooks.js";
import { cellShown, cellText, isRepeat, layout } from "./lines.js";
import { rights, say } from "./page.js";
import { peopleOn } from "./presence.js";
import { richContent } from "./results.js";

/** `isTopmost`: the line is the first in sight, so it says again what has scrolled away above it. */
export function paintLine(node, line, isTopmost) {
  const chosen = bounds();
  const isChosen = chosen.top <= line.index && line.index <= chosen.bottom;
  node.line = line;
  node.ariaRowIndex = line.index + 2;
  node.className = names({ chosen: isChosen, blank: line.isBlank, closing: isLastOfMode(line) });
  if (line.row?.id) node.dataset.id = line.row.id;
  else delete node.dataset.id;
  provideCells(node);
  paintLabel(node.firstChild, line);
  for (const [index, column] of columns.entries()) {
    const cell = node.cells.get(column.field);
    const isSelected = chosen.isBlock && isChosen && chosen.left <= index && index <= chosen.right;
    cell.ariaSelected = isSelected ? "true" : null;
    if (line.key === cursor.key && index === cursor.column) cell.tabIndex = 0;
    else cell.removeAttribute("tabindex");
    paintCell(cell, line, column, isTopmost);
  }
}

const names = (flags) =>
  Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
const isLastOfMode = (line) => (layout.lines[line.index + 1]?.shares ?? 0) < MODE_LEVELS.length;

function provideCells(node) {
  const fields = columns.map((column) => column.field);
  if (`${fields}` === `${[...node.cells.keys()]}`) return;
  node.cells = new Map(fields.map((field) => [field, element("div", { role: "gridcell" })]));
  for (const [field, cell] of node.cells) cell.dataset.field = field;
  node.replaceChildren(element("div", { role: "rowheader", className: "frozen" }), ...node.cells.values());
}

function paintLabel(label, line) {
  const { row } = line;
  const text = row?.id ?? (row || line.isBlank ? say("new") : "");
  const people = row ? peopleOn(row.id).join(", ") : "";
  const buttons = row?.id ? rowButtons.flatMap((describe) => describe(row) ?? []) : [];
  label.classList.toggle("visited", Boolean(people));
  label.title = people ? say("here", { names: people }) : text;
  replaceIfChanged(label, [text, buttons], () => {
    const name = text ? element("span", { className: "key" }, text) : unseen(say("further_effect"));
    return [name, ...buttons.map(rowButton)];
  });
}

function rowButton({ text, label, action, isQuiet }) {
  const className = names({ "row-button": true, quiet: isQuiet });
  const button = element("button", { type: "button", className, tabIndex: -1, title: label, ariaLabel: label }, text);
  button.addEventListener("click", action);
  return button;
}

const unseen = (text) => element("span", { className: "visually-hidden" }, text);

function paintCell(cell, line, column, isTopmost) {
  const refused = refusedText(line, column);
  const isRepeated = isRepeat(line, column) && refused === undefined;
  cell.className = names({
    num: column.is_numeric,
    decided: column.kind === "rating" && cellText(line, column),
    voted: column.kind === "rating" && !cellText(line, column),
    calculated: isCalculated(column),
    repeat: isRepeated,
    recalled: isRepeated && isTopmost,
    continued: continuesBelow(line, column),
    listed: column.level === "effect" && layout.lines[line.index + 1]?.place,
  });
  pin(cell, column.field);
  cell.ariaInvalid = refused === undefined ? null : "true";
  cell.ariaReadOnly = rights.edit && isCalculated(column) ? "true" : null;
  if (cell.querySelector("textarea")) return;
  const rich = refused === undefined ? richContent(line, column) : null;
  const isFigure = column.field === "rpn" || (column.kind === "rating" && !cellText(line, column));
  const text = refused ?? (isFigure ? localFigure(cellShown(line, column)) : cellShown(line, column));
  const prompt = line.isBlank && column.field === "name" ? say("type_here") : "";
  replaceIfChanged(cell, [text, prompt, rich?.facts], () => rich?.make() ?? [plain(text, prompt)]);
}

function plain(text, prompt) {
  const node = element("span", { className: "text", dir: "auto" }, text);
  if (prompt) node.dataset.prompt = prompt;
  return node;
}

/** Whether no rule is drawn under the cell, so that it and the next read as one. */
function continuesBelow(line, column) {
  const next = layout.lines[line.index + 1];
  if (!next || next.isBlank) return false;
  if (MODE_LEVELS.includes(column.level)) return isRepeat(next, column);
  return next.block === line.block && !(column.level === "effect" ? next.effect : next.row);
}

function replaceIfChanged(node, facts, make) {
  const signature = JSON.stringify(facts);
  if (node.signature === signature && node.firstChild) return;
  node.signature = signature;
  node.replaceChildren(...make());
}
