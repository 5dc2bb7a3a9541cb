// The menu of the chosen rows, and that of the worksheet as a whole.

import { element } from "../shared.js";
import { fillDown, setCells } from "./blocks.js";
import { openColumnMenu } from "./column-menu.js";
import { columns } from "./columns.js";
import { addCause, addEffect, addMode, duplicateRows, moveRows, moveToItem } from "./commands.js";
import { currentColumn, currentLine, selectedRows } from "./cursor.js";
import { deleteAfterAsking, deleteRows, effectOfMode } from "./deleting.js";
import { show } from "./dialogs.js";
import { rowButtons } from "./hooks.js";
import { rights, say } from "./page.js";
import { divider, menuButton, menuLink, openMenu } from "./popover.js";
import { openReplace } from "./replace.js";
import { netAddress } from "./results.js";
import { causesOf, isShared, nameOf } from "./sheet.js";
import { part } from "./store.js";

export function openRowMenu(at) {
  const line = currentLine();
  const row = line?.row ?? line?.block?.[0];
  const column = currentColumn();
  const hooked = row?.id ? rowButtons.flatMap((describe) => describe(row) ?? []) : [];
  openMenu(at, say("rows"), [
    row?.id && menuLink(say("open_net"), netAddress(row.id)),
    ...hooked.map(({ label, action }) => menuButton(label, action)),
    menuButton(say("column_menu", { name: column.name }), () => openColumnMenu(column)),
    ...(rights.edit && row ? [...editingEntries(), ...deletingEntries(line, row)] : []),
  ]);
}

function editingEntries() {
  return [
    divider(),
    menuButton(say("add_cause"), addCause, { keys: say("key_cause") }),
    menuButton(say("add_effect"), addEffect, { keys: say("key_effect") }),
    menuButton(say("add_mode"), addMode),
    menuButton(say("duplicate"), duplicateRows),
    divider(),
    menuButton(say("fill_down"), fillDown, { keys: say("key_fill") }),
    menuButton(say("set_cells"), setCells),
    menuButton(say("move_up"), () => moveRows(-1), { keys: say("key_up") }),
    menuButton(say("move_down"), () => moveRows(1), { keys: say("key_down") }),
    part("outline").length > 0 && menuButton(say("move_to_item"), moveToItem),
    divider(),
    menuButton(say("delete_rows", { count: selectedRows().length }), deleteRows, { disabled: !selectedRows().length }),
  ];
}

function deletingEntries({ effect }, row) {
  if (!rights.decide) return [];
  const entry = (word, target) => menuButton(say(word), () => deleteAfterAsking(target));
  const hasEffect = effect && isShared(effect);
  return [
    causesOf(row).length > 1 && entry("delete_mode", { kind: "mode", rows: [nameOf(row)] }),
    hasEffect && entry("remove_effect", effectOfMode(effect, row)),
    hasEffect && entry("delete_effect", { kind: "effect", effect: effect.id }),
  ];
}

export function openSheetMenu(at) {
  const opens = (id) => () => show(document.getElementById(id));
  openMenu(at, say("more"), [
    rights.edit && menuButton(say("replace"), openReplace, { keys: say("key_replace") }),
    menuButton(say("export"), exportAsArranged),
    ...[...document.getElementById("sheet-links").content.querySelectorAll("a")].map((link) =>
      menuLink(link.text, link.getAttribute("href")),
    ),
    divider(),
    menuButton(say("criteria"), opens("criteria")),
    menuButton(say("keys"), opens("keys")),
  ]);
}

/** As a form, since a hundred columns would not fit in an address. */
function exportAsArranged() {
  const form = document.getElementById("export-form");
  const keys = ["id", ...columns.map((column) => column.export).filter(Boolean)];
  for (const input of form.querySelectorAll("[name=columns]")) input.remove();
  form.append(...keys.map((value) => element("input", { type: "hidden", name: "columns", value })));
  form.submit();
}
