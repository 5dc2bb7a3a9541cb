// The panel under the cell that is being typed in: how far the change reaches, and the suggestions.

import { element } from "../shared.js";
import { say } from "./page.js";
import { placeBeside } from "./popover.js";

const panel = document.getElementById("editor-help");
const hint = document.getElementById("editor-hint");
const list = document.getElementById("editor-offers");
let offers = [];
let active = -1;

export const activeOffer = () => offers[active];
export const hasOffers = () => offers.length > 0;

/** `choose(offer)` and `switchReach()` are what a click in the panel does. The focus stays in the cell. */
export function attachHelp({ choose, switchReach }) {
  panel.addEventListener("mousedown", (event) => event.preventDefault());
  panel.addEventListener("click", ({ target }) => {
    const option = target.closest("[role=option]");
    if (option) choose(option.offer);
    else if (target.closest("button")) switchReach();
  });
}

/** `alternative` is the label of the other reach, if there is one. */
export function showHint(text, alternative) {
  if (hint.signature === text + alternative) return;
  hint.signature = text + alternative;
  const button = element(
    "button",
    { type: "button", tabIndex: -1 },
    alternative,
    " ",
    element("kbd", {}, say("key_reach")),
  );
  hint.replaceChildren(element("span", {}, text), alternative ? button : "");
  hint.hidden = !text;
}

export function showOffers(input, further) {
  const kept = further.indexOf(activeOffer());
  offers = further;
  list.replaceChildren(...offers.map(option));
  list.hidden = !offers.length;
  activate(input, kept);
}

/** Steps through the offers, and from either end back to what was typed. */
export function stepOffer(input, direction) {
  const count = offers.length + 1;
  activate(input, ((active + 1 + direction + count) % count) - 1);
}

export function placeHelp(cell) {
  panel.togglePopover(Boolean(cell) && !(hint.hidden && list.hidden));
  if (cell) placeBeside(panel, cell.getBoundingClientRect());
}

function activate(input, index) {
  active = index;
  for (const [place, node] of [...list.children].entries()) node.ariaSelected = String(place === index);
  if (index < 0) return input.removeAttribute("aria-activedescendant");
  input.setAttribute("aria-activedescendant", list.children[index].id);
  list.children[index].scrollIntoView({ block: "nearest" });
}

function option(offer, index) {
  const note = element("bdi", { className: "muted" }, offer.note ?? "");
  return element("div", { role: "option", id: `offer-${index}`, offer }, element("bdi", {}, offer.text), " ", note);
}
