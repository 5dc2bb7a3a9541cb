// Which columns show, how wide they are and which are frozen, as this person left them on this device.

import { deviceStore } from "../shared.js";
import { page } from "./page.js";
import { emit } from "./signals.js";
import { part } from "./store.js";

const STORAGE_KEY = `worksheet-arrangement:${page.project}`;
const FROZEN_AT_FIRST = ["item", "name", "rpn", "ap"];
// A longer worksheet opens in the compact view.
const ROWS_IN_COMFORT = 12;

export const MODE_LEVELS = ["item", "function", "mode"];

export const arrangement = {
  shown: {},
  widths: {},
  frozen: {},
  compact: part("order").length > ROWS_IN_COMFORT,
  outline: null,
  ...deviceStore.get(STORAGE_KEY),
};

export const allColumns = () => part("columns");
export const columnOf = (field) => allColumns().find((column) => column.field === field);
export const severityField = () => allColumns().find(isSeverity)?.field;

const startsShown = (column) => column.in_use && !column.is_tucked_away;

export const isSeverity = (column) => column.kind === "rating" && column.level === "effect";
export const isCalculated = (column) => column.kind === "result";
export const isShown = (column) => column.field === "name" || (arrangement.shown[column.field] ?? startsShown(column));
export const isFrozen = (column) => arrangement.frozen[column.field] ?? FROZEN_AT_FIRST.includes(column.field);

/** The columns on the screen, after the ID. */
export let columns = allColumns().filter(isShown);

export function chooseColumns() {
  columns = allColumns().filter(isShown);
}

export function arrange(settings) {
  Object.assign(arrangement, settings);
  deviceStore.set(STORAGE_KEY, { ...deviceStore.get(STORAGE_KEY), ...settings });
  emit("view");
}

/** `setting` is shown, widths or frozen. Undefined returns the column to its default. */
export function arrangeColumn(setting, field, value) {
  arrange({ [setting]: { ...arrangement[setting], [field]: value } });
}
