// What the server said when it made the page: addresses, rights and words.

import { fill, pageData } from "../shared.js";

export const page = pageData("worksheet-page");
export const grid = document.getElementById("worksheet");
export const { rights, urls } = page;

export const say = (name, values = {}) => fill(page.words[name], values);

/** With a letter first, so that it never looks like a number. */
export const freshKey = () => `d${crypto.getRandomValues(new Uint32Array(3)).join("-")}`;

/** Texts that differ only in case and spacing are the same text. */
export const fold = (text) => text.trim().replace(/\s+/g, " ").toLowerCase();

/** An address with a query, without the parameters that are empty. */
export function address(url, parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value);
  return given.length ? `${url}?${new URLSearchParams(given)}` : url;
}
