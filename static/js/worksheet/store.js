// The sheet as the server last gave it. It comes in parts, and only those whose digest differs are sent again.

import { page } from "./page.js";

const contents = new Map();
// A row that was added here keeps the key of its draft, so that the cursor stays on it.
const draftKeys = new Map();

export const store = { version: "", digests: {}, rows: new Map(), effects: new Map() };

export const part = (name) => contents.get(name);
export const keyOf = (id) => draftKeys.get(id) ?? id;

export function nameDrafts(added) {
  for (const [draft, id] of Object.entries(added)) draftKeys.set(id, draft);
}

export function takeParts({ version, parts }) {
  store.version = version;
  for (const [name, { digest, content }] of Object.entries(parts)) {
    const [kind, bucket] = name.split(".");
    if (bucket) replaceRecords(store[kind], contents.get(name) ?? [], content);
    contents.set(name, content);
    store.digests[name] = digest;
  }
}

function replaceRecords(records, before, after) {
  for (const { id } of before) records.delete(id);
  for (const record of after) records.set(record.id, record);
}

takeParts(page.sheet);
