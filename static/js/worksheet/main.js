// The worksheet page. apps/worksheet/grid_page/README.md says how its parts fit together.

import "./keyboard.js";
import "./outcomes.js";
import "./pointer.js";
import "./status.js";
import "./toolbar.js";
import { connect } from "./connection.js";
import { currentLine, cursor, selectPlace } from "./cursor.js";
import { editor, stopEditing } from "./editor.js";
import { hasFaults } from "./faults.js";
import { blank } from "./lines.js";
import { hasText, releaseBlank } from "./new-rows.js";
import { steps } from "./outbox.js";
import { drawOutline } from "./outline.js";
import { page, rights } from "./page.js";
import { on } from "./signals.js";
import { startView } from "./view.js";
import { body, cellNode } from "./viewport.js";

startView();
drawOutline();
connect(() => currentLine()?.row?.id);

// A phone shows two columns, and one of them should be the failure mode.
if (matchMedia("(max-width: 40rem)").matches) {
  cellNode(cursor.key, "name")?.scrollIntoView({ block: "nearest", inline: "start" });
}

// Other pages link to a row, or to one of its cells.
const wanted = new URLSearchParams(location.search);
if (wanted.has("row")) selectPlace({ key: wanted.get("row"), field: wanted.get("field") });

body.addEventListener("focusout", ({ relatedTarget }) => {
  if (relatedTarget && !body.contains(relatedTarget)) setTimeout(releaseBlank);
});

// What is half typed goes into the outbox, and is sent when the worksheet is next open.
addEventListener("pagehide", () => {
  stopEditing({ focus: false });
  releaseBlank();
});

addEventListener("beforeunload", (event) => {
  if (editor || hasFaults() || steps.length || hasText(blank)) event.preventDefault();
});

// The page was made for other rights, or another scale.
on("news", (news) => {
  const isOutdated =
    news.scale !== page.scale || news.rights.edit !== rights.edit || news.rights.decide !== rights.decide;
  if (isOutdated && !editor && !steps.length) location.reload();
});
