// Where other scripts plug into the worksheet. Each list holds functions; call `redraw` when what they say changes.

import { emit } from "./signals.js";

/**
 * (row) => { text, label, action, isQuiet } or null: a button beside the row's id, and in the row's menu.
 * Without text, it is a mark in the corner.
 */
export const rowButtons = [];

/**
 * ({ field, text, cells }) => [{ text, note }], or a promise of that: offers for the cell that is being typed in.
 * `cells` holds the other texts of its row.
 */
export const suggestionSources = [];

export const redraw = () => emit("view");
