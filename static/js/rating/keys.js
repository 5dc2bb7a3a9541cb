// Rating by keyboard.

import { inWesternSigns } from "../keyboards.js";
import { changeOf, focusTerms, radiosOf } from "./card.js";
import { answerByKey, takeBack } from "./flow.js";
import { place } from "./place.js";

// A 1 and then a 0 within this time is a 10, not the mildest term here and the worst on the next question.
const TEN_MS = 800;

let oneTypedAt = -Infinity;

/** Returns whether the key was one of the card's. */
export function pressOnCard({ key: typed, target, repeat }) {
  const key = inWesternSigns(typed);
  if (key === "0" && performance.now() - oneTypedAt < TEN_MS) takeBack();
  oneTypedAt = -Infinity;
  if (place.view !== "card") return false;
  if ((key === "ArrowUp" || key === "ArrowDown") && target.type !== "radio") {
    focusTerms();
    return true;
  }
  const radio = radioFor(key);
  if (!radio) return false;
  // A key that is held down would answer question after question.
  if (repeat) return true;
  if (key === "1" && radioFor("0")) oneTypedAt = performance.now();
  answerByKey(place.question, changeOf(radio));
  return true;
}

function radioFor(key) {
  const terms = radiosOf(place.question);
  const cannotJudge = terms.pop();
  if (key === "?") return cannotJudge;
  if (!/^\d$/.test(key)) return undefined;
  const number = key === "0" ? "10" : key;
  const hasNumberCodes = terms.some((radio) => !Number.isNaN(Number(radio.value)));
  return hasNumberCodes ? terms.find((radio) => radio.value === number) : terms[number - 1];
}
