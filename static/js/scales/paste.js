// Pasting a block of a spreadsheet into the terms of the scale editor.

import { fill } from "../shared.js";
import { parseBlock } from "../worksheet/block-text.js";

const form = document.getElementById("scale-editor");
const KEYS = ["code", "label", "criterion"];

const inputOf = (line, key) => line.querySelector(`[data-key="${key}"]`);
const folded = (text) => text.trim().toLowerCase();
const oneLine = (text) => text.replace(/\s+/g, " ").trim();

/** Lines that begin with the terms' codes go to those terms. Printed tables often run from 10 down to 1. */
function placeByCode(block, lines) {
  const byCode = new Map(lines.map((line) => [folded(inputOf(line, "code").value), line]));
  const hasHeading = !byCode.has(folded(block[0][0]));
  const body = hasHeading ? block.slice(1) : block;
  const targets = body.map(([code]) => byCode.get(folded(code)));
  const isEachNamedOnce = targets.every(Boolean) && new Set(targets).size === targets.length;
  if (!body.length || !isEachNamedOnce || body.some((cells) => cells.length < 2)) return undefined;
  return body.map(([, ...texts], index) => ({ line: targets[index], texts }));
}

function placeInOrder(block, lines, first) {
  return block.map((texts, index) => ({ line: lines[first + index], texts }));
}

/** Returns the refusal, if the block does not fit. Nothing is changed then. */
function paste(block, input) {
  const lines = [...input.closest("tbody").rows];
  const width = Math.max(...block.map((cells) => cells.length));
  const byCode = placeByCode(block, lines);
  const placed = byCode ?? placeInOrder(block, lines, lines.indexOf(input.closest("tr")));
  // Beside its code, a single text is the criterion, unless it is pasted into a label.
  const besideCode = width === 2 && input.dataset.key !== "label" ? ["criterion"] : KEYS.slice(1);
  const keys = byCode ? besideCode : KEYS.slice(KEYS.indexOf(input.dataset.key));
  if (placed.some(({ line }) => !line)) return fill(form.dataset.tooLong, { lines: block.length });
  if (placed.some(({ texts }) => texts.slice(keys.length).some(oneLine))) return form.dataset.tooWide;
  for (const { line, texts } of placed) {
    for (const [index, text] of texts.slice(0, keys.length).entries()) inputOf(line, keys[index]).value = oneLine(text);
  }
  tell(fill(byCode ? form.dataset.pastedByCode : form.dataset.pastedInOrder, { count: placed.length }), "success");
  return undefined;
}

function tell(text, kind) {
  Object.assign(document.getElementById("outcome"), { textContent: text, className: `notice ${kind}`, hidden: false });
}

form.addEventListener("paste", (event) => {
  const input = event.target;
  if (!input.closest("tbody") || !KEYS.includes(input.dataset.key)) return;
  const block = parseBlock(event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, ""));
  if (block.length === 1 && block[0].length === 1) return;
  event.preventDefault();
  const refusal = paste(block, input);
  if (refusal) tell(refusal, "error");
  form.dispatchEvent(new Event("input"));
});
