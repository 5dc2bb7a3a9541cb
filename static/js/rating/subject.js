// What the question is about. On a phone it shares one screen with the terms, however long its texts are.

import { element } from "../shared.js";
import { isWide } from "./place.js";

const MOST_LINES = 12;
// While the criteria show, the page scrolls and the subject stays on top.
const SHARE_ABOVE_CRITERIA = 0.36;
const SMALL_FROM_LINES = 6;

const panel = document.getElementById("subject");
const showAll = document.getElementById("show-all");

/** `kinds` says what the questions in sight are about: severity, occurrence, detection or other. */
export function showSubject(card, kinds) {
  for (const node of panel.querySelectorAll("[data-field]")) {
    const { field, otherwise = "" } = node.dataset;
    node.replaceChildren(card[field] ? card[field] : element("span", { className: "muted" }, otherwise));
  }
  for (const fact of panel.querySelectorAll("[data-shows]")) {
    const isAsked = (list = "") => kinds.some((kind) => list.split(" ").includes(kind));
    const hasText = Boolean(card[fact.dataset.shows]);
    fact.hidden = !hasText && !isAsked(fact.dataset.neededFor);
    fact.classList.toggle("aside", "for" in fact.dataset && !isAsked(fact.dataset.for));
  }
  unfold(false);
}

export function fitSubject() {
  panel.style.removeProperty("--lines");
  panel.classList.remove("crowded");
  panel.classList.toggle("pinned", isWide() && leavesRoomToScroll());
  showAll.hidden = isWide();
  if (isWide() || panel.classList.contains("unfolded")) return;
  for (let lines = MOST_LINES; lines > 0 && isTooTall(); lines -= 1) {
    panel.style.setProperty("--lines", lines);
    panel.classList.toggle("crowded", lines <= SMALL_FROM_LINES);
  }
  const isCut = [...panel.querySelectorAll(".clamped")].some((text) => text.scrollHeight > text.clientHeight + 1);
  showAll.hidden = !isCut && !panel.querySelector(".aside:not([hidden])");
}

const leavesRoomToScroll = () => panel.offsetHeight <= innerHeight * SHARE_ABOVE_CRITERIA;

function isTooTall() {
  if (document.body.classList.contains("with-criteria")) return !leavesRoomToScroll();
  return document.documentElement.scrollHeight > innerHeight;
}

function unfold(isOn) {
  panel.classList.toggle("unfolded", isOn);
  showAll.setAttribute("aria-expanded", isOn);
  showAll.textContent = isOn ? showAll.dataset.less : showAll.dataset.more;
  fitSubject();
}

showAll.addEventListener("click", () => unfold(!panel.classList.contains("unfolded")));
