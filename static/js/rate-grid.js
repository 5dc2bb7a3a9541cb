// Many failure modes at once, for long lists.

import { answer, answerOf, rows } from "./rate-answers.js";
import { fill } from "./shared.js";

export const GRID_PAGE = 50;

const view = document.getElementById("grid-view");
const template = view.querySelector("template").content.firstElementChild;

export function showGrid(index) {
  const first = index - (index % GRID_PAGE);
  const lines = rows.slice(first, first + GRID_PAGE).map((row, offset) => line(row, first + offset));
  view.querySelector("tbody").replaceChildren(...lines);
}

function line(row, index) {
  const node = template.cloneNode(true);
  Object.assign(node.querySelector("a"), { textContent: row.name, href: `#card-${index + 1}` });
  node.querySelector("p").textContent = [row.item, row.effect, row.cause].filter(Boolean).join(" · ");
  for (const select of node.querySelectorAll("select")) {
    const { factor } = select.dataset;
    const { term, cannot_judge: cannotJudge } = answerOf(row, factor);
    const earlier = row.earlier?.[factor];
    if (earlier) select[0].text = fill(select[0].dataset.earlier, { answer: earlier.term || "?" });
    select.value = term;
    if (cannotJudge) select.selectedIndex = select.length - 1;
    select.setAttribute("aria-label", `${select.parentElement.dataset.label}: ${row.name}`);
    select.addEventListener("change", () => {
      answer(row, factor, { term: select.value, cannot_judge: select.selectedIndex === select.length - 1 });
    });
  }
  return node;
}
