// Marks the rows of the worksheet that have open findings.

import { fill } from "../shared.js";
import { redraw, rowButtons } from "../worksheet/hooks.js";
import { on } from "../worksheet/signals.js";

// A long worksheet takes a while to check, and typing in it must not keep the server at that.
const REST_PER_WAIT = 5;
const LONGEST_REST_MS = 8000;

const settings = document.getElementById("finding-marks").dataset;
let checks = [];
let rows = new Map();
let knownVersion = null;
let restsUntil = 0;

async function refresh(version) {
  const response = await fetch(settings.marks, { headers: { "HX-Request": "true" } });
  if (!response.ok) return;
  const answer = await response.json();
  checks = answer.checks;
  rows = new Map(Object.entries(answer.rows));
  knownVersion = version;
  redraw();
}

on("news", async ({ version }) => {
  const start = performance.now();
  if (start < restsUntil || version === knownVersion) return;
  restsUntil = Number.POSITIVE_INFINITY;
  // The worksheet itself says when the server cannot be reached, and its next news brings another try.
  await refresh(version).catch(() => {});
  const now = performance.now();
  restsUntil = now + Math.min((now - start) * REST_PER_WAIT, LONGEST_REST_MS);
});

rowButtons.push((row) => {
  const found = [...new Set(rows.get(row.id))].map((place) => checks[place]);
  if (!found.length) return null;
  return {
    text: "",
    label: fill(settings.label, { titles: found.map((check) => check.title).join(" · ") }),
    action: () => location.assign(`${settings.list}?row=${encodeURIComponent(row.id)}`),
    isQuiet: found.every((check) => check.is_quiet),
  };
});
