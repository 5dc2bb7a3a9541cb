// The steps that the server has not answered yet. They are kept on the device, so a reload loses none.
// A step is { id, changes }. One that undoes an unanswered step has `undoes` instead, until that answer says how.

import { deviceStore } from "../shared.js";
import { freshKey, page, rights } from "./page.js";
import { emit } from "./signals.js";

const PREFIX = `worksheet-outbox:${page.project}:${page.member}:`;
const STORAGE_KEY = PREFIX + freshKey();

export let steps = [];

export function enqueue(parts) {
  const step = { id: freshKey(), scale: page.scale, ...parts };
  steps.push(step);
  keep();
  emit("data");
  return step;
}

/** The steps that can go now: those at the front whose changes are known. */
export function sendable() {
  const waiting = steps.findIndex((step) => !step.changes);
  return steps.slice(0, waiting < 0 ? steps.length : waiting);
}

/** `undo` holds the changes that would take the step back. */
export function settle(answered, undo) {
  answered.undo = undo;
  steps = steps.filter((step) => step !== answered);
  for (const step of steps) {
    if (step.undoes === answered.id) step.changes = undo;
  }
  keep();
}

/** What the unanswered steps come to, without those that are undone already. */
export function expectedChanges() {
  const undone = new Set();
  for (const step of steps.toReversed()) {
    if (!step.changes && !undone.has(step.id)) undone.add(step.undoes);
  }
  return steps.filter((step) => !undone.has(step.id)).flatMap((step) => step.changes ?? []);
}

function keep() {
  if (steps.length) deviceStore.set(STORAGE_KEY, steps);
  else deviceStore.delete(STORAGE_KEY);
}

/** Takes over what earlier pages left. If one of them is still open, the server applies each step only once. */
function adoptLeftovers() {
  const keys = deviceStore.keys(PREFIX);
  steps = keys.flatMap((key) => deviceStore.get(key) ?? []);
  keep();
  for (const key of keys) deviceStore.delete(key);
}

if (rights.edit) adoptLeftovers();
