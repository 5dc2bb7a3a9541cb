// Sends the worksheet's changes to the server, one request at a time and in order.

import { element, fill, post, showSaveStatus } from "./shared.js";
import { allRows, cellNode, columns, faultOf, grid, paint, placeOf } from "./worksheet-rows.js";

const RETRY_MS = 3000;
const PATIENCE_MS = 60_000;
const FAULTS_SHOWN = 5;

const problems = document.getElementById("problems");
const clashDialog = document.getElementById("clash");
let queue = Promise.resolve();

const changedColumns = (row) => columns.filter(({ field }) => row.cells[field] !== row.saved[field]);
const sendable = (row) => changedColumns(row).filter((column) => !faultOf(row, column));

export function showProblems(...others) {
  const faults = allRows().flatMap((row) => changedColumns(row).map((column) => faultOf(row, column)));
  const texts = [...others, ...faults.filter(Boolean).slice(0, FAULTS_SHOWN)];
  problems.replaceChildren(...texts.map((text) => element("p", { className: "notice error small" }, text)));
}

/** Resolves to the server's answer, or to nothing after showing why there is none. */
async function request(url, body) {
  showSaveStatus("saving");
  try {
    const response = await post(url, body, PATIENCE_MS);
    if ([401, 403, 404].includes(response.status)) return showSaveStatus("signedOut");
    const answer = await response.json();
    showSaveStatus(response.ok ? "saved" : "");
    return response.ok ? answer : showProblems([answer.place, answer.message].filter(Boolean).join(": "));
  } catch {
    showSaveStatus("offline");
    setTimeout(save, RETRY_MS);
  }
}

export function save() {
  showProblems();
  queue = queue.then(sendChanges);
}

/** Runs `apply(answer)` once the server has moved, duplicated, deleted or restored a row. */
export function arrange(describe, apply) {
  queue = queue.then(async () => {
    const body = describe();
    const answer = body && (await request(grid.dataset.arrangeUrl, body));
    if (answer) apply(answer);
  });
}

async function sendChanges() {
  const changed = allRows().filter((row) => sendable(row).length);
  if (!changed.length) return;
  const sent = new Map(
    changed.map((row) => [row, Object.fromEntries(sendable(row).map(({ field }) => [field, row.cells[field]]))]),
  );
  const fresh = changed.filter((row) => !row.id);
  const edits = changed
    .filter((row) => row.id)
    .flatMap((row) => Object.entries(sent.get(row)).map(([field, text]) => ({ key: row.id, field, text, seen: row.saved[field] })));
  const rows = Object.fromEntries(fresh.map((row) => [row.draft, sent.get(row)]));
  const answer = await request(grid.dataset.saveUrl, { edits, rows, scale: grid.dataset.scale });
  if (!answer) return;

  for (const row of fresh) row.id = answer.added[row.draft];
  const byId = new Map(changed.map((row) => [row.id, row]));
  for (const stored of answer.rows) {
    const row = byId.get(stored.id);
    takeStored(row, stored, sent.get(row), fresh.includes(row));
  }
  const lost = answer.gone.map((id) => {
    byId.get(id).node.remove();
    return fill(problems.dataset.gone, { id, text: Object.values(sent.get(byId.get(id))).join("; ") });
  });
  showProblems(...lost);
  grid.dispatchEvent(new Event("worksheet:saved"));
  for (const clash of answer.clashes) await resolve(byId.get(clash.key), clash);
}

/** A cell that is being typed in keeps the text that it started from, so that a clash is still noticed. */
function takeStored(row, stored, sent, isNew) {
  columns.forEach(({ field }, index) => {
    const base = sent[field] ?? row.saved[field];
    const isUntouched = row.cells[field] === base;
    const isBusy = !isUntouched || cellNode(row, index).firstElementChild;
    row.saved[field] = isBusy && !isNew ? base : stored.cells[field];
    if (isUntouched) row.cells[field] = row.saved[field];
  });
  Object.assign(row, { team: stored.team, rpn: stored.rpn });
  paint(row);
}

async function resolve(row, { field, text, current }) {
  const mine = clashDialog.querySelector("textarea");
  const column = columns.find((candidate) => candidate.field === field);
  clashDialog.querySelector("[data-part=place]").textContent = placeOf(row, column);
  clashDialog.querySelector("[data-part=theirs]").textContent = current;
  mine.value = text;
  clashDialog.returnValue = "theirs";
  clashDialog.showModal();
  await new Promise((closed) => clashDialog.addEventListener("close", closed, { once: true }));
  row.saved[field] = current;
  row.cells[field] = clashDialog.returnValue === "mine" ? mine.value.trim() : current;
  paint(row);
  save();
}

addEventListener("beforeunload", (event) => {
  if (grid.querySelector("textarea") || allRows().some((row) => changedColumns(row).length)) event.preventDefault();
});
