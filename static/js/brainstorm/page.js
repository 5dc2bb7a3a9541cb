// A member's own ideas: what the server has, overlaid with what waits on this device.

import { deviceStore, pageData } from "../shared.js";
import { fillForm, form, readForm } from "./form.js";
import { forget, keep, kept } from "./outbox.js";

const stored = pageData("stored");
const own = document.getElementById("own");
const isRevealed = "revealed" in own.dataset;
// Stamps follow the server's clock, so that two devices still order their edits.
const clockOffset = stored.now - Date.now();
// The page reloads at the reveal, and a half-written idea must outlast that.
const draftKey = `idea-draft:${document.getElementById("idea-outbox").dataset.seat}:${stored.brainstorm}`;
const ideas = new Map(stored.ideas.map((idea) => [idea.key, idea]));
let editedKey;

const newKey = () => crypto.getRandomValues(new Uint32Array(3)).join("-");

function save(idea) {
  const stamp = Math.max(Date.now() + clockOffset, (ideas.get(idea.key)?.stamp ?? 0) + 1);
  ideas.set(idea.key, { ...idea, stamp });
  keep(stored.brainstorm, ideas.get(idea.key));
  showIdeas();
}

function edit(idea) {
  editedKey = idea?.key;
  fillForm(idea);
}

function addWritten() {
  save({ ...readForm(), key: editedKey ?? newKey(), is_withdrawn: false });
  deviceStore.delete(draftKey);
  edit(null);
}

const steps = {
  edit(idea) {
    if (readForm().name) addWritten();
    edit(ideas.get(idea.key));
    document.getElementById("name").focus();
  },
  withdraw: (idea) => save({ ...idea, is_withdrawn: true }),
  restore: (idea) => save({ ...idea, is_withdrawn: false }),
  dismiss(idea) {
    forget(idea);
    location.reload();
  },
};

function stepsFor(idea, refusal) {
  if (refusal) return ["dismiss"];
  if (isRevealed) return [];
  return idea.is_withdrawn ? ["restore"] : ["edit", "withdraw"];
}

function lineOf({ idea, refusal }) {
  const line = document.getElementById("own-idea").content.firstElementChild.cloneNode(true);
  line.classList.toggle("withdrawn", idea.is_withdrawn);
  line.querySelector("strong").textContent = idea.name;
  line.querySelector(".help").textContent = [...idea.effects, ...idea.causes.map(({ text }) => text)].join(" · ");
  Object.assign(line.querySelector(".errorlist"), { hidden: !refusal, textContent: refusal ?? "" });
  for (const button of line.querySelectorAll("button")) {
    button.hidden = !stepsFor(idea, refusal).includes(button.dataset.do);
    button.addEventListener("click", () => steps[button.dataset.do](idea));
  }
  return line;
}

function showIdeas() {
  const refused = kept().filter((entry) => entry.refusal);
  const others = [...ideas.values()].filter(({ key }) => !refused.some(({ idea }) => idea.key === key));
  const lines = [...refused, ...others.reverse().map((idea) => ({ idea }))].map(lineOf);
  own.querySelector("ul").replaceChildren(...lines);
  own.hidden = !lines.length;
}

form.addEventListener("input", () => deviceStore.set(draftKey, { ...readForm(), key: editedKey }));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  addWritten();
  document.getElementById("name").focus();
});
document.addEventListener("idea:refused", showIdeas);

for (const { brainstorm, idea } of kept()) {
  if (brainstorm === stored.brainstorm && idea.stamp > (ideas.get(idea.key)?.stamp ?? 0)) ideas.set(idea.key, idea);
}
edit(deviceStore.get(draftKey));
showIdeas();
