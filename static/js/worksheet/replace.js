// Find and replace, in the text cells that the filters and the choice of columns leave in view.

import { columns } from "./columns.js";
import { currentColumn, cursor, select } from "./cursor.js";
import { cellText, isRepeat, layout } from "./lines.js";
import { say } from "./page.js";
import { on } from "./signals.js";
import { focusCursor } from "./viewport.js";
import { Writing } from "./writing.js";

const bar = document.getElementById("replace");
const { sought, replacement, match_case: matchCase, one_column: oneColumn, found } = bar.elements;

export function openReplace() {
  bar.hidden = false;
  sought.select();
  count();
}

function close() {
  bar.hidden = true;
  focusCursor();
}

const pattern = () => new RegExp(sought.value.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), matchCase.checked ? "g" : "gi");

/** A repeated item or function is found on each of its failure modes, since each is changed by itself. */
function matches() {
  if (!sought.value) return [];
  const wanted = pattern();
  const searched = (oneColumn.checked ? [currentColumn()] : columns).filter((column) => column.kind === "text");
  const isMatch = (line, column) => cellText(line, column).search(wanted) >= 0;
  const isOwn = (line, column) => line.shares < 3 || !isRepeat(line, column);
  const inLine = (line) => searched.filter((column) => isOwn(line, column) && isMatch(line, column));
  return layout.lines.flatMap((line) => inLine(line).map((column) => ({ line, column })));
}

function count() {
  found.value = sought.value ? say("found", { count: matches().length }) : "";
}

/** How far a cell comes after the cursor's, in reading order. */
const distance = ({ line, column }) =>
  (line.index - cursor.index) * columns.length + columns.indexOf(column) - cursor.column;

function findNext() {
  const all = matches();
  const next = all.find((match) => distance(match) > 0) ?? all[0];
  if (next) select(next.line.index, columns.indexOf(next.column), { focus: false });
}

function replaceIn(cells) {
  const writing = new Writing();
  for (const { line, column } of cells) {
    const text = cellText(line, column).replace(pattern(), () => replacement.value);
    writing.write(line, column, text, { isWide: column.level === "effect" });
  }
  return writing.commitAfterAsking();
}

const actions = {
  close,
  all: () => replaceIn(matches()),
  one: async () => {
    await replaceIn(matches().filter((match) => distance(match) === 0));
    findNext();
  },
};

bar.addEventListener("submit", (event) => {
  event.preventDefault();
  findNext();
});
bar.addEventListener("click", ({ target }) => actions[target.dataset.replace]?.());
bar.addEventListener("input", count);
bar.addEventListener("keydown", (event) => event.key === "Escape" && close());
on("answered", () => bar.hidden || count());
