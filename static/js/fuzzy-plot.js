// Draws a factor's fuzzy numbers while they are being typed.

const SVG = "http://www.w3.org/2000/svg";
const HEIGHT = 150;
const MARGIN = { left: 40, right: 16, top: 22, bottom: 38 };

function shape(tag, attributes, text = "") {
  const node = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

function trapezoid(terms, index) {
  const given = terms[index].fuzzy.map(Number);
  const around = [terms[index - 1] ?? terms[index], terms[index], terms[index + 1] ?? terms[index]];
  const points = given.length >= 3 ? given : around.map((term) => Number(term.value || NaN));
  return [points[0], points[1], points.at(-2), points.at(-1)];
}

export function drawFuzzyPlot(holder, terms, top) {
  const width = Math.max(holder.clientWidth, 280);
  const drawable = terms.map((term, index) => [term, trapezoid(terms, index)]).filter(([, at]) => at.every(isFinite));
  const most = Math.max(top || 2, ...drawable.map(([, at]) => at[3]));
  const x = (value) => MARGIN.left + (value / most) * (width - MARGIN.left - MARGIN.right);
  const [floor, ceiling] = [HEIGHT - MARGIN.bottom, MARGIN.top];
  const label = (at, text, extra = {}) =>
    shape("text", { x: at[0], y: at[1], "text-anchor": "middle", "font-size": 12, fill: "currentColor", ...extra }, text);

  const svg = shape("svg", { xmlns: SVG, viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "font-family": "sans-serif" });
  svg.append(shape("title", {}, holder.dataset.title));
  for (const [term, [a, b, c, d]] of drawable) {
    const points = [[a, floor], [b, ceiling], [c, ceiling], [d, floor]].map(([at, y]) => `${x(at)},${y}`).join(" ");
    svg.append(shape("polygon", { points, fill: "#3350c9", "fill-opacity": 0.1, stroke: "#3350c9" }));
    svg.append(label([x((b + c) / 2), ceiling - 7], term.code));
  }
  svg.append(shape("path", { d: `M${x(0)},${ceiling}V${floor}H${x(most)}`, fill: "none", stroke: "currentColor" }));
  for (let tick = 0; tick <= most; tick += Math.ceil(most / 10)) svg.append(label([x(tick), floor + 15], tick));
  svg.append(label([x(0) - 10, floor + 4], 0), label([x(0) - 10, ceiling + 4], 1));
  svg.append(label([x(most / 2), HEIGHT - 4], holder.dataset.x));
  svg.append(label([-(floor + ceiling) / 2, 12], holder.dataset.y, { transform: "rotate(-90)" }));
  holder.replaceChildren(svg);
}
