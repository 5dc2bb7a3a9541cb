// The line under the worksheet: the chosen cell in full, with what its figure means.

import { element } from "../shared.js";
import { allColumns, isSeverity } from "./columns.js";
import { bounds, currentColumn, currentLine, selectedRows } from "./cursor.js";
import { placeOf } from "./faults.js";
import { cellShown, cellText } from "./lines.js";
import { say } from "./page.js";
import { marksOf } from "./results.js";
import { shownText } from "./sheet.js";
import { on } from "./signals.js";

const status = document.getElementById("cell-status");

on("drawn", () => {
  const line = currentLine();
  const column = currentColumn();
  if (!line) return status.replaceChildren();
  if (bounds().isBlock) return status.replaceChildren(say("chosen", { count: selectedRows().length }));
  const remarks = describe(line, column).filter(Boolean);
  status.replaceChildren(element("strong", {}, placeOf(line, column)), " ", element("bdi", {}, remarks.join(" · ")));
});

function describe(line, column) {
  const text = cellShown(line, column);
  if (!text) return [column.hint];
  if (column.field === "rpn" || column.field === "ap") return [text, ratingsOf(line.row)];
  if (column.kind !== "rating") return [text];
  const term = column.terms.find(({ code }) => code === cellText(line, column));
  const marks = isSeverity(column) && line.effect ? marksOf(line) : [];
  const rationale = (isSeverity(column) ? line.effect : line.row)?.rationale?.[column.field];
  const meaning = term ? say("decided", { term: term.label }) : say("voted");
  return [text, meaning, rationale, ...marks.map((mark) => say(`mark_${mark}`))];
}

function ratingsOf(row) {
  const factors = allColumns().filter((column) => column.kind === "rating");
  return factors.map((column) => `${column.label} ${shownText(row, column.field)}`).join(", ");
}
