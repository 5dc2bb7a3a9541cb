// The worksheet's rows, and how they look. A row's `cells` is what the page shows, and `saved` what the server has.

import { element, fill, pageData } from "./shared.js";

const sheet = pageData("sheet");
const problems = document.getElementById("problems");

export const grid = document.getElementById("worksheet");
export const body = grid.querySelector("[role=rowgroup]");
export const { columns } = sheet;
export const isEditable = Boolean(grid.dataset.saveUrl);

const emptyCells = () => Object.fromEntries(columns.map((column) => [column.field, ""]));
export const allRows = () => [...body.children].map((node) => node.row);
export const cellNode = (row, column) => row.node.children[column + 1];
const isBlank = (row) => !row.id && !Object.values(row.cells).some(Boolean);
export const placeOf = (row, column) => `${row.id ?? grid.dataset.new}, ${column.name}`;

const blankLine = element(
  "div",
  { role: "row" },
  element("div", { role: "rowheader", className: "key" }),
  ...columns.map(({ terms }) => element("div", { role: "gridcell", className: terms ? "num" : "" })),
  element("div", { role: "gridcell", className: "num" }),
);

// With a letter first, because an object would sort keys that are numbers.
const newDraftKey = () => `d${crypto.getRandomValues(new Uint32Array(3)).join("-")}`;

export function makeRow(stored = { id: null, draft: newDraftKey(), cells: emptyCells(), team: {}, rpn: null }) {
  const row = { ...stored, saved: { ...stored.cells }, node: blankLine.cloneNode(true) };
  row.node.row = row;
  paint(row);
  return row;
}

export function paint(row) {
  row.node.firstChild.textContent = row.id ?? grid.dataset.new;
  row.node.lastChild.textContent = row.rpn ?? "";
  columns.forEach((column, index) => {
    const node = cellNode(row, index);
    if (node.firstElementChild) return;
    const text = row.cells[column.field];
    node.textContent = text || (row.team[column.field] ?? "");
    if (column.terms) node.className = text ? "num agreed" : "num muted";
    node.ariaInvalid = faultOf(row, column) ? "true" : null;
  });
}

/** Why the server would refuse this cell, if it would. Such a cell keeps its text and is not sent. */
export function faultOf(row, column) {
  const text = row.cells[column.field];
  if (text === row.saved[column.field]) return "";
  const values = { place: placeOf(row, column), text, longest: sheet.longest };
  if (column.terms && text && !column.terms.some((term) => term.code === text)) {
    return fill(problems.dataset.notATerm, { ...values, choices: column.terms.map((term) => term.code).join(", ") });
  }
  if (column.field === "name" && row.id && !text) return fill(problems.dataset.emptyName, values);
  return text.length > sheet.longest ? fill(problems.dataset.tooLong, values) : "";
}

export function setCell(row, column, typed) {
  const text = typed.trim();
  const folded = text.toLowerCase().replace(/^(\d+)[.,]0*$/, "$1");
  const matches = (key) => column.terms?.find((term) => term[key].toLowerCase() === folded);
  row.cells[column.field] = (matches("code") ?? matches("label"))?.code ?? text;
  paint(row);
  keepBlankRow();
}

function keepBlankRow() {
  if (isEditable && !(body.lastChild && isBlank(body.lastChild.row))) body.append(makeRow().node);
}

/** In rem. A column that no row uses makes room for those that are read. */
function leastWidth({ field, terms }) {
  if (terms) return 2.75;
  if (sheet.rows.length && !sheet.rows.some((row) => row.cells[field])) return 6;
  return ["name", "effect", "cause"].includes(field) ? 9.25 : 7;
}

const widths = columns.map(leastWidth);
const tracks = widths.map((width, index) => (columns[index].terms ? `${width}rem` : `minmax(${width}rem, ${width ** 2}fr)`));
grid.style.setProperty("--columns", `4rem ${tracks.join(" ")} 4rem`);
grid.style.setProperty("--least-width", widths.reduce((sum, width) => sum + width, 8));
for (const stored of sheet.rows) body.append(makeRow(stored).node);
keepBlankRow();
