// Edits a scale. The inputs are the state; the server checks what they add up to.

import { drawFuzzyPlot } from "./fuzzy-plot.js";
import { element, pageData, post } from "./shared.js";

const form = document.getElementById("scale-editor");
const list = document.getElementById("factors");
const addFactor = document.getElementById("add-factor");
const outcome = document.getElementById("outcome");
const original = pageData("shown-scale");
const stored = pageData("scale");
const translations = new WeakMap();

const copyOf = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);
const input = (node, key) => node.querySelector(`[data-key="${key}"]`);
const corners = (line) => [...line.querySelectorAll('[data-key="fuzzy"]')];
const termLines = (section) => [...section.querySelectorAll("tbody tr")];
const read = (node, keys) => Object.fromEntries(keys.map((key) => [key, meant(input(node, key))]));
const decimal = (text) => text.trim().replace(",", ".");

/** A preset's words are shown translated. Unless they are changed, they are saved as they were stored. */
function meant(field) {
  const translation = translations.get(field);
  return translation?.shown === field.value ? translation.stored : field.value;
}

function remember(node, values, keys) {
  for (const key of keys) translations.set(input(node, key), { shown: input(node, key).value, stored: values[key] });
}

function write(node, values) {
  for (const [key, value] of Object.entries(values)) input(node, key).value = value;
  return node;
}

function termLine({ fuzzy = [], ...fields }) {
  const line = write(copyOf("term-template"), fields);
  corners(line).forEach((corner, index) => (corner.value = fuzzy[index] ?? ""));
  return line;
}

function factorSection({ terms, ...fields }) {
  const section = write(copyOf("factor-template"), fields);
  section.querySelector("tbody").append(...terms.map(termLine));
  return section;
}

function readTerm(line) {
  const fuzzy = corners(line).map((corner) => decimal(corner.value));
  const value = decimal(input(line, "value").value);
  return { ...read(line, ["code", "label", "criterion"]), value, fuzzy: fuzzy.filter(Boolean) };
}

function readScale() {
  const factors = [...list.children].map((section) => ({
    ...read(section, ["code", "name", "question"]),
    terms: termLines(section).map(readTerm),
  }));
  return { ...read(form, ["name", "top"]), factors };
}

function refresh() {
  const { top, factors } = readScale();
  factors.forEach(({ terms }, index) => drawFuzzyPlot(list.children[index].querySelector(".fuzzy-plot"), terms, +top));
  addFactor.disabled = factors.length >= addFactor.dataset.most;
}

/** Marks the input that a place such as scale.factors[0].terms[2].value names, and says it in words. */
function pointAt(place) {
  const [, factor, term, key] = place.match(/^scale(?:\.factors\[(\d+)\])?(?:\.terms\[(\d+)\])?\.?(\w*)/) ?? [];
  const section = list.children[factor];
  const line = section && termLines(section)[term];
  const field = input(line ?? section ?? form, key);
  field?.setAttribute("aria-invalid", "true");
  field?.focus();
  const names = [section && input(section, "name").value, line && input(line, "code").value, field?.ariaLabel];
  return names.filter(Boolean).join(", ");
}

function tell(text, kind) {
  Object.assign(outcome, { textContent: text, className: `notice ${kind}`, hidden: false });
}

const actions = {
  "add-term": (section) => section.querySelector("tbody").append(termLine({})),
  "remove-term": (section, button) => button.closest("tr").remove(),
  "remove-factor": (section) => section.remove(),
  download(section) {
    const file = new Blob([section.querySelector("svg").outerHTML], { type: "image/svg+xml" });
    element("a", { href: URL.createObjectURL(file), download: "fuzzy-numbers.svg" }).click();
  },
};

form.addEventListener("click", ({ target }) => {
  if (target === addFactor) {
    const numbers = readScale().factors.find((factor) => factor.terms.length)?.terms ?? original.factors[0].terms;
    const terms = numbers.map(({ code, value, fuzzy }) => ({ code, value, fuzzy }));
    // A rater must be able to tell which end is bad.
    [terms[0].label, terms.at(-1).label] = [addFactor.dataset.best, addFactor.dataset.worst];
    list.append(factorSection({ question: addFactor.dataset.question, terms }));
    input(list.lastElementChild, "name").focus();
  }
  actions[target.dataset.do]?.(target.closest("section"), target);
  refresh();
});

form.addEventListener("input", refresh);

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const keep = event.submitter.name === "keep";
  for (const field of form.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
  try {
    const response = await post(form.dataset.url, { scale: readScale(), keep });
    const { place, message } = await response.json();
    if (!response.ok) tell([pointAt(place), message].filter(Boolean).join(": "), "error");
    else if (keep) tell(form.dataset.kept, "success");
    else location.href = form.dataset.done;
  } catch {
    tell(form.dataset.failed, "error");
  }
});

write(form, { name: original.name, top: original.top });
list.append(...original.factors.map(factorSection));
remember(form, stored, ["name"]);
stored.factors.forEach((factor, index) => {
  remember(list.children[index], factor, ["name", "question"]);
  termLines(list.children[index]).forEach((line, term) => remember(line, factor.terms[term], ["label", "criterion"]));
});
refresh();
