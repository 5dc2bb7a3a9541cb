// The form for one idea. A further empty line appears below the effects and the causes as they are filled in.

export const form = document.getElementById("idea");

const question = document.getElementById("question");
const plainQuestion = question.textContent;
const prompts = [...form.querySelectorAll("[data-prompt]")];
const inputs = (name) => [...form.querySelectorAll(`[name="${name}"]`)];

function addLine(name, text = "", element = "") {
  const line = document.getElementById(`${name}-line`).content.cloneNode(true);
  const input = line.querySelector("input");
  input.value = text;
  if (inputs(name).length) input.placeholder = input.dataset.further;
  if (element) line.querySelector("select").value = element;
  document.getElementById(`${name}s`).append(line);
}

function keepEmptyLines() {
  for (const name of ["effect", "cause"]) {
    if (inputs(name).every((input) => input.value)) addLine(name);
  }
}

function prompt(chosen) {
  for (const button of prompts) button.setAttribute("aria-pressed", button === chosen);
  question.textContent = chosen?.dataset.prompt ?? plainQuestion;
}

export function readForm() {
  const elements = inputs("element");
  const causes = inputs("cause").map((input, index) => ({ text: input.value.trim(), element: elements[index].value }));
  const effects = inputs("effect").map((input) => input.value.trim());
  return {
    function: document.getElementById("function")?.value ?? "",
    name: document.getElementById("name").value.trim(),
    effects: effects.filter(Boolean),
    causes: causes.filter((cause) => cause.text),
  };
}

/** With no idea it is emptied, but for the function, which the next idea is likely to share. */
export function fillForm(idea) {
  for (const line of form.querySelectorAll('[name="effect"], .cause-line')) line.remove();
  document.getElementById("name").value = idea?.name ?? "";
  const functions = document.getElementById("function");
  if (idea && functions) functions.value = idea.function;
  for (const effect of idea?.effects ?? []) addLine("effect", effect);
  for (const cause of idea?.causes ?? []) addLine("cause", cause.text, cause.element);
  keepEmptyLines();
  prompt(null);
  const button = form.querySelector(".primary");
  button.textContent = idea?.key ? button.dataset.edit : button.dataset.new;
}

form.addEventListener("input", keepEmptyLines);
for (const button of prompts) button.addEventListener("click", () => prompt(button));
