// A header's panel: sort, filter, resize, freeze and hide. And the panel that chooses the columns.

import { searchFor } from "../searching.js";
import { element } from "../shared.js";
import { allColumns, arrange, arrangeColumn, arrangement, isFrozen, isShown } from "./columns.js";
import { partOf, show } from "./dialogs.js";
import { headerOf, resize } from "./header.js";
import { perform } from "./history.js";
import { rights, say } from "./page.js";
import { divider, menuButton, menuCheck, openMenu } from "./popover.js";
import { ask, compare, filterColumn, query, sortValue, valuesOf } from "./query.js";
import { sheet } from "./sheet.js";
import { sortFromTop } from "./view.js";

const VALUES_LISTED = 200;

export function openColumnMenu(column) {
  const { field } = column;
  openMenu(headerOf(field), column.name, [
    menuButton(say("sort_up"), () => sortFromTop({ field, direction: 1 })),
    menuButton(say("sort_down"), () => sortFromTop({ field, direction: -1 })),
    query.sort && menuButton(say("sort_none"), () => ask({ sort: null })),
    divider(),
    filterPanel(column),
    divider(),
    widthField(field),
    menuCheck(say("freeze"), isFrozen(column), (isOn) => arrangeColumn("frozen", field, isOn)),
    field !== "name" && menuButton(say("hide"), () => arrangeColumn("shown", field, false)),
  ]);
}

export function openColumnChooser(at) {
  const choices = allColumns().filter((column) => column.field !== "name");
  const toggle = (column) => (isOn) => arrangeColumn("shown", column.field, isOn);
  const checks = choices.map((column) => menuCheck(column.name, isShown(column), toggle(column)));
  openMenu(at, say("columns"), [
    menuCheck(say("compact"), arrangement.compact, (compact) => arrange({ compact })),
    divider(),
    element("div", { className: "listed tall" }, ...checks),
    divider(),
    rights.edit && menuButton(say("add_column"), addColumn),
    menuButton(say("reset_columns"), () => arrange({ shown: {}, widths: {}, frozen: {} })),
  ]);
}

/** With nothing ticked, everything passes. */
function filterPanel(column) {
  const ticked = new Set(query.filters.get(column.field));
  const values = distinctValues(column);
  const search = element("input", {
    type: "search",
    placeholder: say("filter_values"),
    ariaLabel: say("filter_values"),
  });
  const list = element("div", { className: "listed" });
  const found = () => values.filter(searchFor(search.value));

  function tick(chosen, isOn) {
    for (const value of chosen) ticked[isOn ? "add" : "delete"](value);
    filterColumn(column.field, ticked.size ? new Set(ticked) : null);
  }
  function listValues() {
    const check = (value) => menuCheck(value || say("empty"), ticked.has(value), (isOn) => tick([value], isOn));
    list.replaceChildren(...found().slice(0, VALUES_LISTED).map(check));
  }
  search.addEventListener("input", listValues);
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    tick(found(), true);
    listValues();
  });
  listValues();
  const clear = ticked.size ? menuButton(say("filter_none"), () => filterColumn(column.field, null)) : "";
  return element("div", { role: "group", ariaLabel: say("filter_values") }, search, list, clear);
}

function distinctValues(column) {
  const values = new Set(sheet.rows.flatMap((row) => valuesOf(row, column)));
  const empty = values.delete("") ? [""] : [];
  return [...empty, ...[...values].sort((one, other) => compare(sortValue(column, one), sortValue(column, other)))];
}

function widthField(field) {
  const input = element("input", { type: "number", className: "short", value: headerOf(field).offsetWidth });
  input.addEventListener("change", () => resize(field, input.valueAsNumber || undefined));
  return element("label", { className: "entry" }, element("span", {}, say("width")), input);
}

async function addColumn() {
  const dialog = document.getElementById("new-column");
  const form = partOf(dialog, "form");
  if ((await show(dialog)) !== "yes") return;
  const { name, kind, choices } = Object.fromEntries(new FormData(form));
  const listed = choices.split("\n").filter((choice) => choice.trim());
  perform([{ do: "add_column", name, kind, choices: listed }], say("did_add_column"));
  form.reset();
}
