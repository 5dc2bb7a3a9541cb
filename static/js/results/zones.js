// Paints the risk matrix with the chosen zone, and says when the zones look like a slip.

const form = document.getElementById("zones");
const lines = [...form.querySelectorAll(".zones tbody tr")];
const brushes = [...form.elements.brush];
const zones = brushes.map((brush) => brush.value);

function paint(cell) {
  const brush = brushes.find(({ checked }) => checked);
  cell.dataset.zone = brush.value;
  cell.querySelector("input").value = brush.value;
  cell.querySelector("[data-zone-name]").textContent = brush.labels[0].textContent;
  showWarnings();
}

function showWarnings() {
  // The lines run from the worst severity down, and each from the rarest occurrence up.
  const levels = lines.map((line) => [...line.querySelectorAll("td")].map((cell) => zones.indexOf(cell.dataset.zone)));
  const fallsAt = (level, line, column) => level < levels[line][column - 1] || level < levels[line + 1]?.[column];
  const falls = levels.some((cells, line) => cells.some((level, column) => fallsAt(level, line, column)));
  document.getElementById("zones-fall").hidden = !falls;
  const acceptedSevere = form.querySelector('[data-high-severity] [data-zone="acceptable"]');
  document.getElementById("accepts-severe").hidden = acceptedSevere === null;
}

for (const cell of form.querySelectorAll(".zones td")) {
  cell.addEventListener("click", () => paint(cell));
  for (const kind of ["pointerdown", "pointerenter"]) {
    // A finger that drags is scrolling the page.
    cell.addEventListener(kind, (event) => event.pointerType === "mouse" && event.buttons === 1 && paint(cell));
  }
}

showWarnings();
