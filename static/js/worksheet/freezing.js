// The columns that stay in sight while the others scroll: results at the far edge, and the rest beside the ID.

import { columns, isCalculated, isFrozen } from "./columns.js";
import { grid } from "./page.js";

export const ID_WIDTH_PX = 64;
// They leave at least the rest of the width to scroll in.
const FROZEN_SHARE = 0.45;

// By field: { edge, offset, width }.
let pins = new Map();

/** Where not all of them fit, the failure mode is the last to give way, since it says most about a row. */
export function freezeColumns(widthOf) {
  const wanted = columns.filter(isFrozen);
  const byWorth = [...wanted.filter((column) => !isCalculated(column)).toReversed(), ...wanted.filter(isCalculated)];
  const kept = new Set();
  let total = ID_WIDTH_PX;
  for (const column of byWorth) {
    total += widthOf(column.field);
    if (total <= grid.clientWidth * FROZEN_SHARE) kept.add(column);
  }
  const frozen = wanted.filter((column) => kept.has(column));
  const atStart = frozen.filter((column) => !isCalculated(column));
  pins = new Map();
  stack(atStart, "start", ID_WIDTH_PX, widthOf);
  stack(frozen.filter(isCalculated).toReversed(), "end", 0, widthOf);
}

export function pin(node, field) {
  const { edge, offset } = pins.get(field) ?? {};
  node.classList.toggle("frozen", Boolean(edge));
  node.classList.toggle("at-end", edge === "end");
  node.style.insetInlineStart = edge === "start" ? `${offset}px` : "";
  node.style.insetInlineEnd = edge === "end" ? `${offset}px` : "";
}

/** How much of each edge is covered, as seen from this column. */
export function coveredEdges(field) {
  const place = columns.findIndex((column) => column.field === field);
  const cover = (others, edge) => {
    const pinned = others.map((column) => pins.get(column.field)).filter((one) => one?.edge === edge);
    return pinned.reduce((sum, { width }) => sum + width, 0);
  };
  return { start: ID_WIDTH_PX + cover(columns.slice(0, place), "start"), end: cover(columns.slice(place + 1), "end") };
}

function stack(frozen, edge, from, widthOf) {
  let offset = from;
  for (const { field } of frozen) {
    pins.set(field, { edge, offset, width: widthOf(field) });
    offset += widthOf(field);
  }
}
