// Gives each row of the worksheet its thread of comments.

import { fill } from "../shared.js";
import { redraw, rowButtons } from "../worksheet/hooks.js";

const POLL_MS = 2000;

const dialog = document.getElementById("comments");
const thread = document.getElementById("comment-thread");
let counts = new Map();
let lastAnswer = "";

async function refreshCounts() {
  const response = await fetch(dialog.dataset.counts, { headers: { "HX-Request": "true" } });
  const answer = await response.text();
  if (!response.ok || answer === lastAnswer) return;
  counts = new Map(Object.entries(JSON.parse(answer)));
  lastAnswer = answer;
  redraw();
}

async function poll() {
  // The worksheet itself says when the server cannot be reached.
  if (!document.hidden) await refreshCounts().catch(() => {});
  setTimeout(poll, POLL_MS);
}

async function openThread(id) {
  const address = `${dialog.dataset.thread}?failure_mode=${encodeURIComponent(id)}`;
  await window.htmx.ajax("GET", address, { source: thread, target: thread });
  if (!thread.firstElementChild) return;
  dialog.showModal();
  thread.querySelector("textarea").focus();
}

rowButtons.push((row) => {
  const count = counts.get(row.id)?.unresolved ?? 0;
  return {
    text: count ? `❝ ${count}` : "❝",
    label: count ? fill(dialog.dataset.labelOpen, { count }) : dialog.dataset.label,
    action: () => openThread(row.id),
    isQuiet: !count,
  };
});

// An empty dialog stops asking for its thread.
dialog.addEventListener("close", () => thread.replaceChildren());
poll();
