// Changed answers to the factor questions wait on the device too, until the server has them.

import { bodyOf, deviceStore, post, showSaveStatus, statusAfter, Unreachable } from "./shared.js";

const RETRY_MS = 2000;

const { seat, round, prioritiesUrl } = document.getElementById("outbox").dataset;
const key = `priorities:${seat}:${round}`;
let isSending = false;

export const unsentPriorities = () => deviceStore.get(key);

export function keepPriority(name, value) {
  deviceStore.set(key, { ...unsentPriorities(), [name]: value });
  showSaveStatus("saving");
  sendPriorities();
}

export async function sendPriorities() {
  const sent = unsentPriorities();
  if (isSending || !sent) return;
  isSending = true;
  try {
    const response = await post(prioritiesUrl, new URLSearchParams({ ...sent, round }));
    if (!response.ok || response.redirected) throw new Unreachable(response.statusText);
    const hint = await bodyOf(response, "text");
    if (JSON.stringify(sent) === JSON.stringify(unsentPriorities())) deviceStore.delete(key);
    showSaveStatus("saved");
    document.dispatchEvent(new CustomEvent("priorities:answered", { detail: hint }));
    document.dispatchEvent(new Event("outbox:empty"));
    setTimeout(sendPriorities);
  } catch (error) {
    showSaveStatus(statusAfter(error));
    setTimeout(sendPriorities, RETRY_MS);
  }
  isSending = false;
}
