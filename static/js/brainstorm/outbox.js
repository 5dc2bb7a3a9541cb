// Ideas wait on the device until the server has confirmed them.

import { bodyOf, deviceStore, needsRetry, post, showSaveStatus, statusAfter } from "../shared.js";

const RETRY_MS = 2000;

const { url, seat } = document.getElementById("idea-outbox").dataset;
const prefix = `idea:${seat}:`;
let isSending = false;
let retry;

/** Each is { brainstorm, idea }, with `refusal` once the server has turned it down. */
export const kept = () =>
  deviceStore
    .keys(prefix)
    .map((key) => deviceStore.get(key))
    .filter(Boolean);

export const forget = (idea) => deviceStore.delete(prefix + idea.key);

export function keep(brainstorm, idea) {
  deviceStore.set(prefix + idea.key, { brainstorm, idea });
  send();
}

export async function send() {
  const entry = kept().find(({ refusal }) => !refusal);
  if (isSending || !entry) return;
  clearTimeout(retry);
  isSending = true;
  if (!retry) showSaveStatus("saving");
  const status = await deliver(entry).catch(statusAfter);
  isSending = false;
  showSaveStatus(status);
  retry = needsRetry(status) ? setTimeout(send, RETRY_MS) : undefined;
  if (!retry) send();
}

async function deliver(entry) {
  const response = await post(url, entry);
  if ([401, 403, 404].includes(response.status)) return "signedOut";
  // A network's sign-in page can answer 200 too; only the server's own JSON confirms.
  const answer = await bodyOf(response);
  if (answer?.saved !== entry.idea.key && !answer?.message) return "offline";
  const key = prefix + entry.idea.key;
  if (deviceStore.get(key)?.idea.stamp !== entry.idea.stamp) return "saving";
  if (answer.saved) {
    forget(entry.idea);
    return "saved";
  }
  deviceStore.set(key, { ...entry, refusal: answer.message });
  document.dispatchEvent(new Event("idea:refused"));
  return "";
}

addEventListener("online", send);
send();
