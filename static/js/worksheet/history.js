// Undo and redo. The server answers each step with the changes that take it back, and so too a step that undoes.

import { enqueue } from "./outbox.js";
import { on } from "./signals.js";

// Each entry is { step, label, place }, where `place` is the cell that the cursor returns to.
export const history = { done: [], undone: [] };

export function perform(changes, label, place) {
  if (!changes.length) return;
  const entry = { label, place };
  history.done.push(entry);
  history.undone = [];
  entry.step = enqueue({ changes });
}

export const undo = () => reverse(history.done, history.undone);
export const redo = () => reverse(history.undone, history.done);

function reverse(from, to) {
  const entry = from.pop();
  if (!entry) return null;
  to.push(entry);
  entry.step = enqueue({ changes: entry.step.undo, undoes: entry.step.id });
  return entry;
}

/** A step that changed nothing leaves nothing to take back. */
on("answered", (step, { undo: changes }) => {
  if (changes.length) return;
  history.done = history.done.filter((entry) => entry.step !== step);
  history.undone = history.undone.filter((entry) => entry.step !== step);
});
