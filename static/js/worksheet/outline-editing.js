// The menu of an item or a function in the outline.

import { deleteAfterAsking } from "./deleting.js";
import { askFor } from "./dialogs.js";
import { perform } from "./history.js";
import { isWithin, itemText, pathOf } from "./items.js";
import { address, rights, say, urls } from "./page.js";
import { divider, menuButton, menuLink, openMenu } from "./popover.js";
import { ask, query } from "./query.js";
import { on } from "./signals.js";
import { part } from "./store.js";

const placeOf = (branch) => ({ item: branch.item, function: branch.function });
const parentOf = (branch) => (branch.function ? branch.item : itemText(pathOf(branch.item).slice(0, -1)));
const change = (action, fields) => perform([{ do: action, ...fields }], say("did_outline"));

export function openBranchMenu(at, branch) {
  const hasRows = branch.rows > 0;
  openMenu(at, branch.name, [
    hasRows && menuLink(say("branch_results"), address(urls.results, placeOf(branch))),
    hasRows && rights.decide && menuLink(say("branch_round"), address(urls.round, placeOf(branch))),
    rights.reuse && !branch.function && menuLink(say("branch_reuse"), address(urls.reuse, { item: branch.item })),
    rights.decide && !branch.function && menuLink(say("brainstorm"), address(urls.brainstorm, { item: branch.item })),
    ...(rights.edit ? editingEntries(branch, hasRows) : []),
    !hasRows && !rights.edit && menuButton(say("no_rows"), () => {}),
  ]);
}

function editingEntries(branch, needsDivider) {
  const siblings = siblingsOf(branch);
  const place = siblings.indexOf(siblings.find(({ name }) => name === branch.name));
  const moveBefore = (index) => () => move(branch, parentOf(branch), siblings[index]?.name);
  return [
    needsDivider && divider(),
    !branch.function && menuButton(say("add_sub_item"), () => addItem(branch.item)),
    !branch.function && menuButton(say("add_function"), () => addFunction(branch.item)),
    menuButton(say("rename"), () => rename(branch)),
    menuButton(say("move_up"), moveBefore(place - 1), { disabled: place === 0 }),
    menuButton(say("move_down"), moveBefore(place + 2), { disabled: place === siblings.length - 1 }),
    menuButton(say("move_under"), () => moveUnder(branch)),
    rights.decide && menuButton(say("delete"), () => remove(branch)),
  ];
}

function siblingsOf(branch) {
  const isOfItsKind = (other) => Boolean(other.function) === Boolean(branch.function);
  return part("outline").filter((other) => isOfItsKind(other) && parentOf(other) === parentOf(branch));
}

export async function addItem(parent) {
  const name = await askFor({ title: say(parent ? "add_sub_item" : "add_item"), label: say("name"), help: parent });
  if (name) change("add_item", { parent, name });
}

async function addFunction(item) {
  const name = await askFor({ title: say("add_function"), label: say("name"), help: item });
  if (name) change("add_function", { item, name });
}

async function rename(branch) {
  const help = branch.rows ? say("reach_all", { count: branch.rows }) : "";
  const name = await askFor({ title: say("rename"), label: say("name"), help, value: branch.name });
  if (name) change("rename", { ...placeOf(branch), name });
}

const move = (branch, parent, before = "") => change("move_branch", { ...placeOf(branch), parent, before });

async function moveUnder(branch) {
  const items = part("outline").filter((other) => !other.function);
  const homes = branch.function ? items : items.filter((other) => !isWithin(other.item, branch.item));
  const choices = [{ value: "", label: say("top_level") }, ...homes.map(({ item }) => ({ value: item, label: item }))];
  const parent = await askFor({
    title: say("move_under"),
    label: say("goes_under", branch),
    value: parentOf(branch),
    choices,
  });
  if (parent !== null && parent !== parentOf(branch)) move(branch, parent);
}

const remove = (branch) => deleteAfterAsking({ kind: branch.function ? "function" : "item", ...placeOf(branch) });

/** When what was chosen has been renamed, moved or deleted, by anyone, the whole worksheet shows again. */
on("data", () => {
  const { branch } = query;
  const isChosen = (other) => other.item === branch.item && other.function === branch.function;
  if (branch && !part("outline").some(isChosen)) ask({ branch: null });
});
