// The small panels that open at a button, a header or the pointer.

import { element } from "../shared.js";

const GAP_PX = 4;
const FOCUSABLE = "a, button:not(:disabled), input";

const panel = document.getElementById("sheet-menu");
let opener = null;

export const closeMenu = () => panel.hidePopover();
export const divider = () => element("hr");

/** `at` is an element, or a point. */
export function openMenu(at, label, children) {
  if (!panel.contains(document.activeElement)) opener = document.activeElement;
  panel.ariaLabel = label;
  panel.replaceChildren(...children.filter(Boolean));
  panel.showPopover();
  placeBeside(panel, at instanceof Element ? at.getBoundingClientRect() : new DOMRect(at.x, at.y, 0, 0));
  panel.querySelector(FOCUSABLE)?.focus();
}

/** Below the box if there is room, or else above it, and always within the window. */
export function placeBeside(node, box) {
  const { offsetWidth: width, offsetHeight: height } = node;
  const fitsBelow = box.bottom + height + GAP_PX <= innerHeight;
  const top = fitsBelow || box.top < height + GAP_PX ? box.bottom + GAP_PX : box.top - height - GAP_PX;
  const left = document.dir === "rtl" ? box.right - width : box.left;
  node.style.top = `${Math.max(Math.min(top, innerHeight - height - GAP_PX), GAP_PX)}px`;
  node.style.left = `${Math.max(Math.min(left, innerWidth - width - GAP_PX), GAP_PX)}px`;
}

export function menuButton(label, action, { keys = "", disabled = false } = {}) {
  const button = element("button", { type: "button", className: "entry", disabled }, element("span", {}, label));
  if (keys) button.append(element("kbd", { ariaHidden: "true" }, keys));
  button.addEventListener("click", () => {
    closeMenu();
    opener?.focus({ preventScroll: true });
    action();
  });
  return button;
}

export const menuLink = (label, href) => element("a", { href, className: "entry" }, label);

export function menuCheck(label, checked, change) {
  const box = element("input", { type: "checkbox", checked });
  box.addEventListener("change", () => change(box.checked));
  return element("label", { className: "entry" }, box, element("bdi", {}, label));
}

panel.addEventListener("keydown", (event) => {
  const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!direction || event.target.type === "number") return;
  event.preventDefault();
  const entries = [...panel.querySelectorAll(FOCUSABLE)];
  entries.at((entries.indexOf(event.target) + direction) % entries.length).focus();
});
