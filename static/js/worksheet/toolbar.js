// The bar above the worksheet.

import { openColumnChooser } from "./column-menu.js";
import { allColumns, isShown } from "./columns.js";
import { addCause, addEffect, duplicateRows, redoStep, undoStep } from "./commands.js";
import { selectedRows } from "./cursor.js";
import { deleteChosen } from "./deleting.js";
import { history } from "./history.js";
import { layout } from "./lines.js";
import { openRowMenu, openSheetMenu } from "./menus.js";
import { toggleOutline } from "./outline.js";
import { say } from "./page.js";
import { ask, isFiltered, query, showEverything } from "./query.js";
import { sheet } from "./sheet.js";
import { on } from "./signals.js";
import { focusCursor } from "./viewport.js";

const filter = document.getElementById("filter");
const count = document.getElementById("row-count");
const viewButton = document.querySelector("[data-do=columns]");

/** The keyboard goes back to the cell, so that typing can go on. */
const inGrid = (action) => () => {
  focusCursor();
  action();
};

const tools = {
  outline: toggleOutline,
  everything: showEverything,
  cause: inGrid(addCause),
  effect: inGrid(addEffect),
  duplicate: inGrid(duplicateRows),
  delete: inGrid(deleteChosen),
  undo: inGrid(undoStep),
  redo: inGrid(redoStep),
  rows: openRowMenu,
  columns: openColumnChooser,
  more: openSheetMenu,
};

for (const button of document.querySelectorAll("[data-do]")) {
  button.addEventListener("click", () => tools[button.dataset.do](button));
}
filter.addEventListener("input", () => ask({ search: filter.value }));

/** Setting the same text again would have a screen reader say it again. */
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

function set(name, properties) {
  Object.assign(document.querySelector(`[data-do=${name}]`) ?? {}, properties);
}

on("drawn", () => {
  const all = sheet.rows.filter((row) => row.id).length;
  const text =
    layout.rowCount < sheet.rows.length ? say("some_rows", { shown: layout.rowCount, all }) : say("all_rows", { all });
  setText(count, text);
  if (filter.value !== query.search) filter.value = query.search;
  const hidden = allColumns().filter((column) => column.in_use && !isShown(column)).length;
  setText(viewButton, hidden ? say("view_hidden", { count: hidden }) : say("view"));
  set("everything", { hidden: !isFiltered() && !query.sort });
  for (const name of ["duplicate", "delete"]) set(name, { disabled: !selectedRows().length });
  set("undo", { disabled: !history.done.length, title: history.done.at(-1)?.label ?? "" });
  set("redo", { disabled: !history.undone.length, title: history.undone.at(-1)?.label ?? "" });
  for (const node of document.querySelectorAll("[data-needs-rows]")) node.hidden = !sheet.rows.length;
});
