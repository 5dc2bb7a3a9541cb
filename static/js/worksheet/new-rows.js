// What becomes of the texts that are typed or pasted into the empty line.

import { allColumns, columnOf, MODE_LEVELS } from "./columns.js";
import { perform } from "./history.js";
import { isSameItem } from "./items.js";
import { blank, lineOf, renewBlank } from "./lines.js";
import { fold, freshKey, say } from "./page.js";
import { query, spare } from "./query.js";
import { causesOf, nameOf, sheet, textOf } from "./sheet.js";

const filled = (cells) => Object.keys(cells).filter((field) => cells[field]);

export const hasText = (draft) => filled(draft.cells).length > 0;
export const furtherBlank = (line) => ({ ...line, draft: { key: freshKey(), cells: {} }, key: null });

/** A line with an effect and nothing else adds that effect to the failure mode above. */
export const isFurtherEffect = (cells) =>
  Boolean(cells.effect) && filled(cells).every((field) => columnOf(field)?.level === "effect");

/** Whether the line says enough to be sent while the cursor is still on it. */
export const isTelling = (draft) => Boolean(draft.cells.name || draft.cells.cause);

/** The texts down to the failure mode: each level continues the row above until the line says something else. */
export function continued(cells, above) {
  const texts = {};
  let isContinuing = true;
  for (const level of MODE_LEVELS) {
    const naming = level === "mode" ? "name" : level;
    isContinuing &&= !cells[naming] || fold(cells[naming]) === fold(above[naming] ?? "");
    for (const { field } of allColumns().filter((column) => column.level === level)) {
      texts[field] = cells[field] || (isContinuing ? (above[field] ?? "") : "");
    }
  }
  return texts;
}

/** The change that adds these drafts below what stands above the empty line. */
export function addition(drafts, blankLine) {
  const anchor = blankLine.above?.block.at(-1);
  const after = anchor ? lastCauseBelow(anchor) : sheet.rows.at(-1);
  let above = after?.cells ?? {};
  const completed = drafts.map(({ key, cells, pick }) => {
    const placed = { ...cells, ...(cells.name || !anchor ? branchTexts(cells, above) : {}) };
    if (!placed.name && !canContinue(placed, above, anchor || drafts[0].key !== key)) placed.name = say("unnamed");
    above = continued(placed, above);
    spare(key);
    return { key, cells: placed, pick };
  });
  return { do: "add", after: after && nameOf(after), drafts: completed };
}

/** Sends what the empty line holds, since nothing more is coming. */
export function releaseBlank() {
  if (!hasText(blank)) return;
  const change = addition([{ ...blank }], lineOf(blank.key));
  const place = { key: blank.key, field: "name" };
  renewBlank();
  perform([change], say("did_add"), place);
}

/** A sorted worksheet can show any cause of a failure mode last. */
function lastCauseBelow(row) {
  const causes = causesOf(row);
  let index = sheet.rows.indexOf(sheet.byKey.get(row.key));
  while (causes.includes(sheet.rows[index + 1])) index += 1;
  return sheet.rows[index];
}

function canContinue(cells, above, isAboveInSight) {
  const texts = continued(cells, above);
  return (
    isAboveInSight && texts.name && Object.keys(texts).every((field) => fold(texts[field]) === fold(above[field] ?? ""))
  );
}

/** In a worksheet that the outline has narrowed, a new failure mode belongs to what is chosen there. */
function branchTexts(cells, above) {
  const { branch } = query;
  if (!branch || cells.item) return {};
  const isThere = isSameItem(textOf({ cells: above }, "item"), branch.item);
  return { item: isThere ? "" : branch.item, function: cells.function || branch.function };
}
