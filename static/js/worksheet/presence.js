// Who else has the worksheet open, and on which row.

import { element } from "../shared.js";
import { say } from "./page.js";
import { emit, on } from "./signals.js";

const FACES_SHOWN = 5;

const list = document.getElementById("people");
let people = [];

export const peopleOn = (id) => people.filter(({ row }) => row && row === id).map(({ name }) => name);

on("news", (news) => {
  if (JSON.stringify(news.people) === JSON.stringify(people)) return;
  people = news.people;
  const faces = people.slice(0, FACES_SHOWN).map(({ name }) => face(initials(name), say("here", { names: name })));
  const others = people.slice(FACES_SHOWN).map(({ name }) => name);
  if (others.length) faces.push(face(`+${others.length}`, say("here", { names: others.join(", ") })));
  list.replaceChildren(...faces);
  emit("people");
});

const face = (text, label) => element("span", { role: "img", title: label, ariaLabel: label }, text);

function initials(name) {
  const words = name.split(/\s+/).slice(0, 2);
  return words.map((word) => [...word][0].toUpperCase()).join("");
}
