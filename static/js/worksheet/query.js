// Which rows show, and in what order: the outline's choice, the search, the columns' filters and the sorting.

import { searchFor } from "../searching.js";
import { allColumns, columnOf } from "./columns.js";
import { isWithin } from "./items.js";
import { effectsOf, sheet, shownText, textOf } from "./sheet.js";
import { emit } from "./signals.js";

const PRIORITY_ORDER = { L: 1, M: 2, H: 3 };
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true, sensitivity: "base" });

export const query = {
  /** { item, function } or null. */
  branch: branchInAddress(),
  search: "",
  /** By field, the set of values that pass. */
  filters: new Map(),
  /** { field, direction } or null. */
  sort: null,
};

// A row does not vanish under the hands of the person who edits it.
const spared = new Set();

export const spare = (key) => spared.add(key);
export const isFiltered = () => Boolean(query.branch || query.search || query.filters.size);

export function ask(parts) {
  Object.assign(query, parts);
  spared.clear();
  emit("view");
}

export function filterColumn(field, values) {
  const filters = new Map(query.filters);
  if (values) filters.set(field, values);
  else filters.delete(field);
  ask({ filters });
}

export const showEverything = () => ask({ branch: null, search: "", filters: new Map(), sort: null });

/** A row has one value in each column, except that it can have several effects. */
export function valuesOf(row, column) {
  const holders = column.level === "effect" ? effectsOf(row) : [row];
  return holders.map((holder) => shownText(holder, column.field));
}

export function queriedRows() {
  const filters = [...query.filters].filter(([field]) => columnOf(field));
  const tests = filters.map(([field, values]) => hasValue(columnOf(field), values));
  if (query.branch) tests.push(isInBranch);
  if (query.search) tests.push(mentions(query.search));
  const rows = sheet.rows.filter((row) => spared.has(row.key) || tests.every((passes) => passes(row)));
  const column = columnOf(query.sort?.field);
  return column ? sorted(rows, column, query.sort.direction) : rows;
}

export function isInBranch(row) {
  const { item, function: task } = query.branch;
  if (!isWithin(textOf(row, "item"), item)) return false;
  return !task || (isWithin(item, textOf(row, "item")) && textOf(row, "function") === task);
}

const hasValue = (column, values) => (row) => valuesOf(row, column).some((value) => values.has(value));

function mentions(search) {
  const isFound = searchFor(search);
  const columns = allColumns();
  return (row) => isFound([row.id, ...columns.flatMap((column) => valuesOf(row, column))].join(" "));
}

/** Empty cells come last in both directions. A row sorts by its governing severity. */
function sorted(rows, column, direction) {
  const keyed = rows.map((row) => ({ row, value: sortValue(column, shownText(row, column.field)) }));
  const filled = keyed.filter(({ value }) => value !== null);
  filled.sort((one, other) => direction * compare(one.value, other.value));
  return [...filled, ...keyed.filter(({ value }) => value === null)].map(({ row }) => row);
}

export function sortValue(column, text) {
  if (!text) return null;
  if (column.field === "ap") return PRIORITY_ORDER[text];
  if (!column.is_numeric) return text;
  return column.terms.find((term) => term.code === text)?.value ?? Number(text);
}

export const compare = (one, other) => (typeof one === "number" ? one - other : collator.compare(one, other));

function branchInAddress() {
  const parameters = new URLSearchParams(location.search);
  if (!parameters.has("item") && !parameters.has("function")) return null;
  return { item: parameters.get("item") ?? "", function: parameters.get("function") ?? "" };
}
