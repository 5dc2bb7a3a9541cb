// Moves between the card, the grid and the finish. The address keeps the place, so a reload does too.

import { send, unsent } from "./outbox.js";
import { sendPriorities, unsentPriorities } from "./outbox-priorities.js";
import { hasGap, isComplete, rows } from "./rate-answers.js";
import { keepEarlierAnswers, pressOnCard, showCard } from "./rate-card.js";
import { GRID_PAGE, showGrid } from "./rate-grid.js";
import { fill } from "./shared.js";

const byId = (id) => document.getElementById(id);
const firstToDo = () => rows.findIndex((row) => !isComplete(row));
let view;
let routed;
let index = Math.max(0, firstToDo());

function route() {
  const [, name, number] = location.hash.match(/^#(card|grid|finish)(?:-(\d+))?$/) ?? [];
  routed = location.hash;
  const wasShown = Boolean(view);
  view = name ?? view ?? (firstToDo() < 0 ? "finish" : "card");
  if (number) index = Math.min(Math.max(number - 1, 0), rows.length - 1);
  for (const link of document.querySelectorAll("[data-view]")) {
    byId(`${link.dataset.view}-view`).hidden = link.dataset.view !== view;
    link.ariaCurrent = link.dataset.view === view ? "true" : null;
  }
  if (view === "card") showCard(index);
  if (view === "grid") showGrid(index);
  showProgress();
  scrollTo(0, 0);
  if (wasShown) byId(view === "card" ? "card-name" : "finish-title").focus({ preventScroll: true });
}

function move(direction) {
  const target = view === "grid" ? index - (index % GRID_PAGE) + direction * GRID_PAGE : index + direction;
  if (view === "finish" && direction > 0) return;
  if (view === "finish") location.hash = `card-${rows.length}`;
  else if (target >= rows.length) location.hash = "finish";
  else if (target >= 0) location.hash = `${view}-${target + 1}`;
  // At once, so that keys typed quickly never land on the card that is being left.
  route();
}

function showProgress() {
  const done = rows.filter(isComplete).length;
  const all = rows.length;
  Object.assign(byId("progress"), { max: all, value: done });
  byId("tally").textContent = fill(byId("tally").dataset.text, { done, all });
  byId("previous").disabled = view !== "finish" && index < (view === "grid" ? GRID_PAGE : 1);
  byId("next").disabled = view === "finish";
  byId("next").classList.toggle("primary", view === "grid" || (view === "card" && isComplete(rows[index])));
  const [text, link] = byId("gaps").children;
  const count = rows.filter(hasGap).length;
  byId("gaps").hidden = !count;
  text.textContent = fill(text.dataset.text, { count, all });
  link.href = `#card-${rows.findIndex(hasGap) + 1}`;
}

addEventListener("hashchange", () => location.hash !== routed && route());
document.addEventListener("rate:answered", showProgress);
byId("previous").addEventListener("click", () => move(-1));
byId("keep").addEventListener("click", () => {
  keepEarlierAnswers();
  move(1);
});
byId("next").addEventListener("click", () => move(1));

document.addEventListener("keydown", (event) => {
  if (view !== "card" || event.ctrlKey || event.metaKey || event.altKey || event.target.matches("textarea")) return;
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (direction) move(document.dir === "rtl" ? -direction : direction);
  if (direction || pressOnCard(event.key, event.target)) event.preventDefault();
});

byId("finish-view").addEventListener("submit", (event) => {
  const isAllSent = () => !unsent().length && !unsentPriorities();
  if (isAllSent()) return;
  event.preventDefault();
  byId("unsent").hidden = false;
  document.addEventListener("outbox:empty", () => isAllSent() && event.target.submit());
});

route();
send();
sendPriorities();
