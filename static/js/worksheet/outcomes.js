// What did not go as it was sent: a refusal, a row that has gone, or a cell that someone else had just changed.

import { columnOf } from "./columns.js";
import { partOf, show } from "./dialogs.js";
import { editor } from "./editor.js";
import { perform } from "./history.js";
import { notify } from "./notices.js";
import { say } from "./page.js";
import { on } from "./signals.js";
import { keyOf } from "./store.js";

const LONGEST_QUOTE = 2000;
const LOOK_AGAIN_MS = 100;

const dialog = document.getElementById("clash");
let questions = Promise.resolve();

on("answered", (step, { refusal, gone, clashes }) => {
  if (refusal) notify(withWords(refusal, step.changes));
  if (gone.length) notify(withWords(say("gone", { ids: [...new Set(gone.map(({ row }) => row))].join(", ") }), gone));
  for (const clash of clashes) questions = questions.then(() => resolve(clash));
});

/** What was typed is never lost without a word. */
function withWords(message, changes) {
  const typed = changes.flatMap((change) => change.text ?? change.drafts?.flatMap(({ cells }) => Object.values(cells)));
  const text = typed.filter(Boolean).join("; ").slice(0, LONGEST_QUOTE);
  return text ? `${message} ${say("you_wrote", { text })}` : message;
}

/** A question that came up in the middle of a word would take the rest of it. */
async function typingEnded() {
  while (editor) await new Promise((resume) => setTimeout(resume, LOOK_AGAIN_MS));
}

async function resolve({ current, ...change }) {
  await typingEnded();
  const mine = dialog.querySelector("textarea");
  partOf(dialog, "place").textContent = `${change.row}, ${columnOf(change.field)?.name}`;
  partOf(dialog, "theirs").textContent = current;
  mine.value = change.text;
  if ((await show(dialog)) !== "mine") return;
  const place = { key: keyOf(change.row), field: change.field };
  perform([{ ...change, text: mine.value.trim(), seen: current }], say("did_change"), place);
}
