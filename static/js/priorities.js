// Saves the factor questions on every change. A draft waits on the device until the server has it.

import { deviceStore, post, showSaveStatus } from "./shared.js";

const form = document.getElementById("priorities");
const hint = document.getElementById("hint");
const selects = [...form.querySelectorAll("select")];
const { draft } = form.dataset;
const answers = () => selects.map((select) => select.value);
let isSending = false;

async function send() {
  if (isSending || !deviceStore.get(draft)) return;
  isSending = true;
  const sent = String(answers());
  try {
    const response = await post(location.href, new URLSearchParams(new FormData(form)));
    if (!response.ok || response.redirected) throw new Error(response.statusText);
    hint.innerHTML = await response.text();
    pointAtAnswer();
    if (sent === String(answers())) deviceStore.delete(draft);
    showSaveStatus(hint.querySelector("[data-refused]") ? "" : "saved");
    setTimeout(send);
  } catch {
    showSaveStatus("offline");
    setTimeout(send, 2000);
  }
  isSending = false;
}

function pointAtAnswer() {
  const id = hint.querySelector("[data-reconsider]")?.dataset.reconsider;
  for (const select of selects) select.classList.toggle("reconsider", select.id === id);
}

form.addEventListener("change", () => {
  deviceStore.set(draft, answers());
  showSaveStatus("saving");
  send();
});

deviceStore.get(draft)?.forEach((value, index) => selects[index] && (selects[index].value = value));
pointAtAnswer();
send();
