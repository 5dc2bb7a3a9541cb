// The row of headers: the columns' widths, and dragging to resize.

import { element } from "../shared.js";
import { arrangeColumn, arrangement, columns } from "./columns.js";
import { freezeColumns, ID_WIDTH_PX, pin } from "./freezing.js";
import { grid, say } from "./page.js";
import { query } from "./query.js";

const NARROWEST_PX = 36;
const WIDEST_PX = 800;

export const head = grid.querySelector(".sheet-head");

export const headerOf = (field) => [...head.children].find((node) => node.dataset.field === field);

export function drawHeader() {
  const signature = JSON.stringify([columns, query.sort, [...query.filters.keys()]]);
  if (head.signature !== signature) {
    head.signature = signature;
    const id = element("div", { role: "columnheader", className: "frozen" }, say("id"));
    head.replaceChildren(id, ...columns.map(header));
  }
  setWidths(arrangement.widths);
  freezeColumns((field) => headerOf(field).offsetWidth);
  for (const { field } of columns) pin(headerOf(field), field);
}

export function resize(field, width) {
  arrangeColumn("widths", field, width && allowed(width));
}

const allowed = (width) => Math.round(Math.min(Math.max(width, NARROWEST_PX), WIDEST_PX));

function header(column) {
  const label = element("span", { dir: "auto" }, column.label);
  const button = element("button", { type: "button", tabIndex: -1, title: column.name, ariaHasPopup: "dialog" }, label);
  const grip = element("span", { className: "grip" });
  const node = element("div", { role: "columnheader" }, button, grip);
  node.dataset.field = column.field;
  node.classList.toggle("num", column.is_numeric);
  node.classList.toggle("filtered", query.filters.has(column.field));
  if (query.sort?.field === column.field) node.ariaSort = query.sort.direction > 0 ? "ascending" : "descending";
  grip.addEventListener("pointerdown", (event) => drag(event, node));
  grip.addEventListener("dblclick", () => resize(column.field, undefined));
  return node;
}

/** A text column that nobody has resized takes a share of the room that is left over. */
function setWidths(widths) {
  const least = columns.map((column) => widths[column.field] ?? column.width);
  const tracks = columns.map((column, index) => {
    const isElastic = column.kind === "text" && !widths[column.field];
    return isElastic ? `minmax(${least[index]}px, ${least[index]}fr)` : `${least[index]}px`;
  });
  grid.style.setProperty("--columns", `${ID_WIDTH_PX}px ${tracks.join(" ")}`);
  grid.style.setProperty("--least-width", `${least.reduce((sum, width) => sum + width, ID_WIDTH_PX)}px`);
}

function drag(start, node) {
  const grip = start.target;
  const { field } = node.dataset;
  const initial = node.offsetWidth;
  const widthAt = (event) => allowed(initial + (event.clientX - start.clientX) * (document.dir === "rtl" ? -1 : 1));
  start.preventDefault();
  grip.setPointerCapture(start.pointerId);
  grip.onpointermove = (event) => setWidths({ ...arrangement.widths, [field]: widthAt(event) });
  grip.onlostpointercapture = (event) => {
    grip.onpointermove = null;
    if (event.clientX !== start.clientX) resize(field, widthAt(event));
  };
}
