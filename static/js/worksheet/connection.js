// Talks to the server, one request at a time, so that an old answer never overtakes a new one.
// It sends the steps that wait, and otherwise asks every second whether anything has changed.

import { bodyOf, post, showSaveStatus, statusAfter, Unreachable } from "../shared.js";
import { sendable, settle, steps } from "./outbox.js";
import { page, say, urls } from "./page.js";
import { emit, on } from "./signals.js";
import { nameDrafts, store, takeParts } from "./store.js";

const POLL_MS = 800;
const RETRY_MS = 3000;
const PATIENCE_MS = 60_000;
const SHUT_OUT = [401, 403, 404];

// With these, the request itself may be at fault. A step that keeps failing must not hold up the others for ever.
const FAILED = [400, 413, 500];
const MOST_FAILURES = 3;

class HttpError extends Unreachable {
  constructor({ status, statusText }) {
    super(statusText);
    this.status = status;
  }
}

let wake = () => {};
let restingStatus = "";
let failures = 0;

/** `whereabouts()` gives the id of the row that this person is on. */
export async function connect(whereabouts) {
  on("data", () => steps.length && wake());
  addEventListener("online", () => wake());
  document.addEventListener("visibilitychange", () => wake());
  for (;;) {
    const pause = await takeTurn(whereabouts);
    if (pause) await rest(pause);
  }
}

/** Resolves to how long to rest. */
async function takeTurn(whereabouts) {
  try {
    if (steps.length) await sendSteps();
    else if (!document.hidden) await askForNews(whereabouts());
    showSaveStatus(steps.length ? "saving" : restingStatus);
    return steps.length ? 0 : POLL_MS;
  } catch (error) {
    showSaveStatus(SHUT_OUT.includes(error.status) ? "signedOut" : statusAfter(error));
    if (steps.length && FAILED.includes(error.status)) countFailure();
    return RETRY_MS;
  }
}

function countFailure() {
  failures += 1;
  if (failures < MOST_FAILURES) return;
  const [step] = steps;
  failures = 0;
  restingStatus = "";
  settle(step, []);
  emit("answered", step, { refusal: say("failed"), undo: [], gone: [], clashes: [] });
  emit("data");
}

async function sendSteps() {
  const sent = sendable().slice(0, failures ? 1 : page.limits.steps);
  showSaveStatus("saving");
  const answer = await request(urls.steps, { steps: sent, have: store.digests });
  failures = 0;
  for (const [index, outcome] of answer.outcomes.entries()) {
    nameDrafts(outcome.added);
    settle(sent[index], outcome.undo);
  }
  takeParts(answer.sheet);
  emit("data");
  for (const [index, outcome] of answer.outcomes.entries()) emit("answered", sent[index], outcome);
  restingStatus = answer.outcomes.some((outcome) => outcome.refusal) ? "" : "saved";
}

async function askForNews(row) {
  const news = await request(urls.news, { row });
  emit("news", news);
  if (news.version === store.version || steps.length) return;
  const { sheet } = await request(urls.news, { row, have: store.digests });
  takeParts(sheet);
  emit("data");
}

async function request(url, body) {
  const response = await post(url, body, PATIENCE_MS);
  if (!response.ok) throw new HttpError(response);
  return bodyOf(response);
}

function rest(milliseconds) {
  return new Promise((resolve) => {
    wake = resolve;
    setTimeout(resolve, milliseconds);
  });
}
