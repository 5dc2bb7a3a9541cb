// Helpers that the pages' scripts share.

/** Fills the {names} of a translated text. */
export const fill = (text, values) => text.replace(/\{(\w+)\}/g, (_, name) => values[name]);

export const pageData = (id) => JSON.parse(document.getElementById(id).textContent);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Rejects if the server cannot be reached, or takes too long to answer. */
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
  });
}

/** `state` is saving, saved, offline or signedOut. */
export function showSaveStatus(state) {
  const badge = document.getElementById("save-status");
  if (!badge) return;
  badge.hidden = !state;
  badge.textContent = badge.dataset[state] ?? "";
  badge.className = `badge ${{ saved: "low", offline: "medium", signedOut: "high" }[state] ?? ""}`;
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
