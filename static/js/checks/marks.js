// Marks the rows of the worksheet that have open findings.

import { fill } from "../shared.js";
import { redraw, rowButtons } from "../worksheet/hooks.js";
import { on } from "../worksheet/signals.js";

const settings = document.getElementById("finding-marks").dataset;
let checks = [];
let rows = new Map();
let knownVersion = null;
let isAsking = false;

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
  if (isAsking || version === knownVersion) return;
  isAsking = true;
  // The worksheet itself says when the server cannot be reached, and its next news brings another try.
  await refresh(version).catch(() => {});
  isAsking = false;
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
