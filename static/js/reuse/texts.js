// While a cell is being typed in, offers what the person's other projects say.

import { suggestionSources } from "../worksheet/hooks.js";

const PAUSE_MS = 200;
const LONGEST = 200;

const { url } = document.getElementById("reuse").dataset;
let latest = 0;

suggestionSources.push(async ({ field, text, cells }) => {
  const turn = ++latest;
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  if (turn !== latest || text.length > LONGEST) return [];
  const query = new URLSearchParams({ field, text, mode: (cells.name ?? "").slice(0, LONGEST) });
  const response = await fetch(`${url}?${query}`);
  return response.ok ? (await response.json()).offers : [];
});
