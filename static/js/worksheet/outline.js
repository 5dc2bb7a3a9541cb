// The outline beside the worksheet: items and functions, with their counts and worst priority. Choosing one narrows it.

import { localFigure } from "../figures.js";
import { element } from "../shared.js";
import { arrange, arrangement } from "./columns.js";
import { select } from "./cursor.js";
import { isWithin } from "./items.js";
import { addItem, openBranchMenu } from "./outline-editing.js";
import { rights, say } from "./page.js";
import { ask, query } from "./query.js";
import { priorityBadge } from "./results.js";
import { sheet } from "./sheet.js";
import { on } from "./signals.js";
import { part } from "./store.js";

// It opens by itself beside a worksheet that has outgrown the screen. A long one starts with its items folded.
const ROWS_WITHOUT = 12;
const BRANCHES_UNFOLDED = 40;
const BRANCHES_TOP_UNFOLDED = 500;

const pane = document.getElementById("outline");
const list = document.getElementById("branches");
const toggle = document.querySelector("[data-do=outline]");
const narrow = matchMedia("(max-width: 60rem)");
const isWanted = part("order").length > ROWS_WITHOUT && part("outline").length > 1;
const unfolded = new Map();
let isOpenWhenNarrow = false;

const isOpen = () => (narrow.matches ? isOpenWhenNarrow : (arrangement.outline ?? (isWanted || Boolean(query.branch))));
const isChosen = (branch) => query.branch?.item === branch.item && query.branch.function === branch.function;

export function toggleOutline() {
  if (narrow.matches) isOpenWhenNarrow = !isOpenWhenNarrow;
  else arrange({ outline: !isOpen() });
  drawOutline();
}

export function drawOutline() {
  pane.hidden = !isOpen();
  toggle.ariaExpanded = String(isOpen());
  if (pane.hidden) return;
  const branches = unfoldedBranches();
  const signature = JSON.stringify([branches, query.branch, sheet.rows.length, [...unfolded]]);
  if (list.signature === signature) return;
  list.signature = signature;
  const focused = document.activeElement.dataset?.control;
  list.replaceChildren(everything(), ...branches.map(entry));
  document.getElementById("outline-empty").hidden = branches.length > 0;
  if (focused) [...list.querySelectorAll("button")].find((button) => button.dataset.control === focused)?.focus();
}

function isUnfolded(branch) {
  const leadsToChosen = Boolean(query.branch) && isWithin(query.branch.item, branch.item);
  const most = branch.depth ? BRANCHES_UNFOLDED : BRANCHES_TOP_UNFOLDED;
  return unfolded.get(branch.item) ?? (part("outline").length <= most || leadsToChosen);
}

function unfoldedBranches() {
  const branches = [];
  let foldedDepth = Number.POSITIVE_INFINITY;
  for (const branch of part("outline")) {
    if (branch.depth > foldedDepth) continue;
    branches.push(branch);
    foldedDepth = branch.has_children && !isUnfolded(branch) ? branch.depth : Number.POSITIVE_INFINITY;
  }
  return branches;
}

function choose(branch) {
  isOpenWhenNarrow = false;
  ask({ branch: branch && { item: branch.item, function: branch.function } });
  select(0, undefined, { focus: narrow.matches });
}

/** `control` finds the button again when the list has been drawn anew. */
function button(control, properties, action, ...children) {
  const node = element("button", { type: "button", ...properties }, ...children);
  node.dataset.control = control;
  node.addEventListener("click", () => action(node));
  return node;
}

const rowCount = (rows) => element("span", { className: "count", title: say("all_rows", { all: rows }) }, String(rows));

function everything() {
  const properties = { className: "branch", ariaCurrent: query.branch ? null : "true" };
  const name = element("span", { className: "label" }, say("everything"));
  return element(
    "li",
    {},
    button("all", properties, () => choose(null), name, rowCount(sheet.rows.length)),
  );
}

function entry(branch) {
  const id = `${branch.item}\n${branch.function}`;
  const name = element("bdi", { className: "label" }, [branch.step, branch.name].filter(Boolean).join(" "));
  const properties = { className: "branch", title: branch.name, ariaCurrent: isChosen(branch) ? "true" : null };
  const options = { className: "options", ariaLabel: say("branch_menu", branch), ariaHasPopup: "dialog" };
  const node = element(
    "li",
    { className: branch.function ? "function" : "item", ariaLevel: branch.depth + 1 },
    branch.has_children ? foldButton(id, branch) : "",
    button(`choose ${id}`, properties, () => choose(branch), name, ...worst(branch), rowCount(branch.rows)),
    button(`menu ${id}`, options, (at) => openBranchMenu(at, branch)),
  );
  node.style.setProperty("--depth", branch.depth);
  return node;
}

function foldButton(id, branch) {
  const properties = { className: "fold", ariaLabel: say("fold", branch), ariaExpanded: String(isUnfolded(branch)) };
  return button(`fold ${id}`, properties, () => {
    unfolded.set(branch.item, !isUnfolded(branch));
    drawOutline();
  });
}

/** A row that is not fully rated could be worse than the worst, so that is said too. */
function worst({ priority, rpn, unrated, dissent }) {
  const mark = (text, label) =>
    element("span", { className: "mark dissent", role: "img", title: label, ariaLabel: label }, text);
  const highest = rpn ? element("span", { className: "badge", title: say("highest_rpn") }, localFigure(rpn)) : "";
  return [
    dissent ? mark("△", say("mark_dissent")) : "",
    unrated && rpn ? mark("…", say("unrated_rows", { count: unrated })) : "",
    priority ? priorityBadge(priority) : highest,
  ];
}

on("data", () => queueMicrotask(drawOutline));
on("view", drawOutline);
narrow.addEventListener("change", drawOutline);
if (rights.edit) document.getElementById("add-item").addEventListener("click", () => addItem(""));
