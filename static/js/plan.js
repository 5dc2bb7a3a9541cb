// The control plan's page: nothing typed is left behind unsaved.

const form = document.getElementById("plan");
const badge = document.getElementById("unsaved");
let isUnsaved = false;

function setUnsaved(value) {
  isUnsaved = value;
  badge.hidden = !value;
}

if (badge) {
  setUnsaved("unsaved" in form.dataset);
  form.addEventListener("input", () => setUnsaved(true));
  form.addEventListener("submit", () => setUnsaved(false));
  addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());
}

const wanted = document.querySelector(".plan [aria-invalid]") ?? document.querySelector(".plan .current .missing");
(wanted ?? document.querySelector(".plan .current"))?.scrollIntoView({ block: "center" });
wanted?.focus();
