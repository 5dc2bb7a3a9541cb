// The cells that hold more than a text: marks, badges and links. Every figure in them comes from the server.

import { localFigure } from "../figures.js";
import { element } from "../shared.js";
import { isSeverity } from "./columns.js";
import { itemText, pathOf } from "./items.js";
import { address, rights, say, urls } from "./page.js";
import { isShared, shownText, textOf } from "./sheet.js";

const TONES = { H: "high", M: "medium", L: "low" };
const MARKS = { high: "▲", dissent: "△", challenged: "?", unrated: "!" };

/** { facts, make }: `make()` builds the content, and is called again only when the facts have changed. */
export function richContent(line, column) {
  const { row, effect, block } = line;
  if (isSeverity(column) && effect) return content(severity, shownText(effect, column.field), marksOf(line));
  if (column.field === "name" && block?.[0].id && !line.place)
    return content(mode, textOf(block[0], "name"), block[0].id);
  if (column.field === "item" && block) return content(item, textOf(block[0], "item"));
  if (!row?.id) return null;
  if (column.field === "ap") return content(priority, textOf(row, "ap"));
  if (column.field === "actions")
    return content(actions, row.actions ?? [], address(urls.new_action, { failure_mode: row.id }));
  if (column.field === "after") return content(after, row.after);
  return null;
}

/** Of several effects, the one that gives the rows their severity is marked. */
export function marksOf({ effect, block }) {
  const [row] = block;
  const governs = isShared(effect) && row.effects.length > 1 && row.governing === effect.id;
  return [...(effect.marks ?? []), ...(governs ? ["governing"] : [])];
}

export const netAddress = (id) => address(urls.net, { row: id });

export const priorityBadge = (letter) =>
  element("span", { className: `badge ${TONES[letter]}`, title: say(`priority_${letter}`) }, letter);

const content = (make, ...facts) => ({ facts, make: () => make(...facts) });
const link = (href, properties, ...children) => element("a", { href, tabIndex: -1, ...properties }, ...children);
const priority = (letter) => [letter ? priorityBadge(letter) : ""];

function severity(text, marks) {
  const signs = marks.filter((mark) => MARKS[mark]).map(sign);
  const value = element("span", { className: "value" }, localFigure(text));
  if (marks.includes("governing")) Object.assign(value, { className: "value governing", title: say("mark_governing") });
  return [...signs, value];
}

function sign(mark) {
  const label = say(`mark_${mark}`);
  const node = element("span", { className: `mark ${mark}`, role: "img", title: label, ariaLabel: label });
  node.dataset.sign = MARKS[mark];
  return node;
}

/** The items above it are there to be read, but its own name comes first. */
function item(text) {
  const path = pathOf(text);
  const name = element("span", { className: "text", dir: "auto" }, path.at(-1) ?? "");
  if (path.length < 2) return [name];
  return [element("span", { className: "parents", dir: "auto" }, itemText([...path.slice(0, -1), ""])), name];
}

function mode(name, id) {
  const label = say("open_net");
  return [
    element("span", { className: "text", dir: "auto" }, name),
    link(netAddress(id), { className: "net-link", title: label, ariaLabel: label }),
  ];
}

function actions(entries, newAddress) {
  if (!entries.length) return [rights.decide ? link(newAddress, { className: "offer" }, say("add_action")) : ""];
  return [element("span", { className: "text" }, ...entries.map(action))];
}

function action({ title, status, details, is_overdue: isOverdue, url }) {
  const name = link(url, { title: details, dir: "auto" }, title);
  const state = element("span", { className: `state ${isOverdue ? "overdue" : ""}` }, status);
  return element("span", { className: "action" }, state, " ", name);
}

function after(rerating) {
  if (!rerating) return [""];
  const { ratings, rpn, ap, is_outdated: isOutdated, url } = rerating;
  const values = element(isOutdated ? "s" : "span", { className: "nowrap" }, ratings);
  const score = rpn ? say("rpn_after", { rpn: localFigure(rpn) }) : "";
  const outcome = element("span", { className: "nowrap" }, score, " ", ...priority(ap));
  const warning = element("span", { className: "badge medium", title: say("outdated_why") }, say("outdated"));
  const parts = [values, " ", isOutdated ? warning : outcome];
  return [rights.decide ? link(url, { className: "rerating" }, ...parts) : element("span", {}, ...parts)];
}
