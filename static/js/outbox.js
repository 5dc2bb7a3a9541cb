// Choices wait on the device until the server has confirmed them. Each cell's answer and reason has a key
// of its own, so that two tabs cannot overwrite each other's.

import { attempt, bodyOf, deviceStore, element, needsRetry, post, showSaveStatus, statusAfter } from "./shared.js";

const RETRY_MS = 2000;
const BATCH = 200;

const panel = document.getElementById("outbox");
const prefix = `choice:${panel.dataset.seat}:`;
let isSending = false;
let retry;

const keyOf = ({ round, choice }) =>
  prefix + JSON.stringify([round, choice.failure_mode ?? { effect: choice.effect }, choice.factor, "reason" in choice]);
const entries = () => deviceStore.keys(prefix).map((key) => deviceStore.get(key)).filter(Boolean);

export const unsent = () => entries().filter((entry) => !entry.refusal);

/** What this tab has had confirmed. A page that was being loaded meanwhile does not show it yet. */
export const confirmed = () =>
  (attempt(() => Object.entries(sessionStorage)) ?? []).filter(([key]) => key.startsWith(prefix)).map(([, text]) => JSON.parse(text));

/** An entry is { round, premise, choice }. */
export function keep(entry) {
  deviceStore.set(keyOf(entry), entry);
  send();
}

export async function send() {
  if (isSending) return;
  clearTimeout(retry);
  showRefusals();
  const waiting = unsent();
  if (!waiting.length) return;
  isSending = true;
  if (!retry) showSaveStatus("saving");
  const isLikeFirst = ({ round, premise }) => round === waiting[0].round && premise === waiting[0].premise;
  const outcome = await deliver(waiting.filter(isLikeFirst).slice(0, BATCH));
  isSending = false;
  showSaveStatus(outcome);
  retry = needsRetry(outcome) ? setTimeout(send, RETRY_MS) : undefined;
  if (retry) return;
  if (!unsent().length) document.dispatchEvent(new Event("outbox:empty"));
  send();
}

async function deliver(batch) {
  const [{ round, premise }] = batch;
  try {
    const response = await post(panel.dataset.url, { round, premise, choices: batch.map((entry) => entry.choice) });
    if ([401, 403, 404].includes(response.status)) return "signedOut";
    // A proxy or a network's sign-in page can answer 200 too; only the server's own JSON confirms.
    const answer = await bodyOf(response);
    if (response.ok && answer.saved === batch.length) {
      batch.forEach((entry) => settle(entry));
      return "saved";
    }
    if (!answer.message) return "offline";
    const blamed = batch[answer.place.match(/^choices\[(\d+)\]/)?.[1]];
    (blamed ? [blamed] : batch).forEach((entry) => settle(entry, answer.message));
    return "";
  } catch (error) {
    return statusAfter(error);
  }
}

function settle(entry, refusal) {
  const key = keyOf(entry);
  if (deviceStore.get(key)?.choice.stamp !== entry.choice.stamp) return;
  if (refusal) deviceStore.set(key, { ...entry, refusal });
  else deviceStore.delete(key);
  if (!refusal) attempt(() => sessionStorage.setItem(key, JSON.stringify(entry)));
}

function showRefusals() {
  const refused = entries().filter((entry) => entry.refusal);
  const lines = refused.map(({ choice, refusal }) => {
    const answer = choice.reason ?? (choice.term || "?");
    return element("li", {}, `${choice.failure_mode ?? choice.effect} ${choice.factor}: ${answer}. ${refusal}`);
  });
  panel.querySelector("ul").replaceChildren(...lines);
  panel.hidden = !lines.length;
}

panel.querySelector("button").addEventListener("click", () => {
  for (const entry of entries()) if (entry.refusal) deviceStore.delete(keyOf(entry));
  showRefusals();
});
addEventListener("online", send);
