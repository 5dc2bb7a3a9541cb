// Deleting says first what it takes along. A target is what the server's `losses.Target` describes.

import { post } from "../shared.js";
import { bounds, currentColumn, currentLine, currentPlace, cursor, select, selectedRows } from "./cursor.js";
import { confirmChange } from "./dialogs.js";
import { perform } from "./history.js";
import { rights, say, urls } from "./page.js";
import { causesOf, nameOf } from "./sheet.js";

export async function consequencesOf(targets) {
  try {
    const response = await post(urls.losses, { targets });
    return (await response.json()).sentences ?? [say("losses_unknown")];
  } catch {
    return [say("losses_unknown")];
  }
}

export async function deleteAfterAsking(target) {
  if (await confirmChange(say("delete_title"), await consequencesOf([target]), say("delete"))) deleteNow(target);
}

function deleteNow(target) {
  select(bounds().top, cursor.column, { focus: false });
  perform([{ do: "delete", target }], say("did_delete"), currentPlace());
}

/** The target that takes an effect from this row's failure mode, and leaves it to the others. */
export function effectOfMode(effect, row) {
  return { kind: "effect", effect: effect.id, rows: [nameOf(row)], whole_mode: true };
}

/** In the cells of one of several effects, that effect is meant, and not the cause that shares its line. */
export function deleteChosen() {
  const { effect, block } = currentLine() ?? {};
  const isOneEffect = !bounds().isBlock && currentColumn().level === "effect" && block?.[0].effects.length > 1;
  if (!isOneEffect || !effect || !rights.decide) deleteRows();
  else deleteAfterAsking(effectOfMode(effect, block[0]));
}

/** A single row that takes nothing else with it goes without a question. */
export function deleteRows() {
  const rows = selectedRows();
  if (!rows.length) return;
  const target = { kind: "rows", rows: rows.map(nameOf) };
  const [row] = rows;
  const takesEffects = causesOf(row).length === 1 && row.effects.length > 1;
  if (rows.length > 1 || row.actions || takesEffects) deleteAfterAsking(target);
  else deleteNow(target);
}
