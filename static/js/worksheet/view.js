// Brings the screen up to date, whenever the data, the view or the cursor has changed.

import { arrangement, chooseColumns } from "./columns.js";
import { cursor, select, settleCursor } from "./cursor.js";
import { rebuildSheet } from "./foresight.js";
import { drawHeader } from "./header.js";
import { layout, rebuildLines, setLines } from "./lines.js";
import { grid } from "./page.js";
import { ask } from "./query.js";
import { on } from "./signals.js";
import { draw, focusCursor, forgetHeights, revealCursor } from "./viewport.js";

export function startView() {
  on("data", () => {
    rebuildSheet();
    redraw();
  });
  on("view", redraw);
  on("people", draw);
  on("cursor", ({ focus }) => {
    revealCursor();
    if (focus) focusCursor();
  });
  grid.addEventListener("scroll", draw, { passive: true });
  rebuildSheet();
  redraw();
  new ResizeObserver(() => requestAnimationFrame(redraw)).observe(grid);
}

export function sortFromTop(sort) {
  ask({ sort });
  select(0);
}

function redraw() {
  const isTyping = Boolean(grid.querySelector("textarea"));
  const typedIn = layout.lines[cursor.index];
  if (!isTyping) chooseColumns();
  rebuildLines();
  // The line that is being typed in stays, even if someone has just deleted it.
  if (isTyping && !layout.indexes.has(typedIn.key)) setLines(layout.lines.toSpliced(cursor.index, 0, typedIn));
  settleCursor();
  if (grid.classList.contains("compact") !== arrangement.compact) forgetHeights();
  grid.classList.toggle("compact", arrangement.compact);
  grid.ariaRowCount = layout.lines.length + 1;
  drawHeader();
  draw();
}
