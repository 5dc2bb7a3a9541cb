// Helpers that the pages' scripts share.

/** Fills the {names} of a translated text. */
export const fill = (text, values) => text.replace(/\{(\w+)\}/g, (_, name) => values[name]);

export const pageData = (id) => JSON.parse(document.getElementById(id).textContent);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** The network's failure, as opposed to a script's own. */
export class Unreachable extends Error {}

function unreachable(error) {
  throw new Unreachable(error.message);
}

/** An answer can break off, or be a network's sign-in page. `kind` is json or text. */
export const bodyOf = (response, kind = "json") => response[kind]().catch(unreachable);

/** The save status after an error. Waiting for the network would not mend a script's. */
export function statusAfter(error) {
  if (error instanceof Unreachable) return "offline";
  console.error(error);
  return "broken";
}

export const needsRetry = (status) => ["offline", "signedOut", "broken"].includes(status);

/** Rejects with Unreachable if the server cannot be reached, or takes too long to answer. */
export function post(url, body, timeout = 10_000) {
  const headers = JSON.parse(document.body.getAttribute("hx-headers"));
  const isForm = body instanceof URLSearchParams;
  const deadline = new AbortController();
  setTimeout(() => deadline.abort(), timeout);
  return fetch(url, {
    method: "POST",
    headers: isForm ? headers : { ...headers, "Content-Type": "application/json" },
    body: isForm ? body : JSON.stringify(body),
    signal: deadline.signal,
  }).catch(unreachable);
}

/** `state` is saving, saved, offline, signedOut or broken. */
export function showSaveStatus(state) {
  const badge = document.getElementById("save-status");
  if (!badge) return;
  badge.hidden = !state;
  badge.textContent = badge.dataset[state] ?? "";
  badge.className = `badge ${{ saved: "low", offline: "medium", signedOut: "high", broken: "high" }[state] ?? ""}`;
}

/** localStorage, or failing that (it can be blocked or full) the page's memory. */
export const deviceStore = {
  memory: new Map(),
  set(key, value) {
    try {
      localStorage.setItem(key, JSON.stringify(value));
      this.memory.delete(key);
    } catch {
      this.memory.set(key, value);
    }
  },
  get(key) {
    return this.memory.get(key) ?? attempt(() => JSON.parse(localStorage.getItem(key)));
  },
  delete(key) {
    this.memory.delete(key);
    attempt(() => localStorage.removeItem(key));
  },
  keys(prefix) {
    const keys = new Set([...this.memory.keys(), ...(attempt(() => Object.keys(localStorage)) ?? [])]);
    return [...keys].filter((key) => key.startsWith(prefix));
  },
};

export function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}
