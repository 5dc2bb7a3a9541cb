// Behaviour that any page can ask for with a data attribute.

const DOUBLE_CLICK_MS = 2000;
let isLeaving = false;

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  const isRepeat = event.timeStamp - form.sentAt < DOUBLE_CLICK_MS;
  const remark = document.getElementById(form.dataset.confirmWith)?.textContent ?? "";
  if (isRepeat || (question && !confirm(`${question} ${remark}`.trim()))) event.preventDefault();
  else [form.sentAt, isLeaving] = [performance.now(), true];
});

// A poll can see what a form has done before its answer arrives. Reloading then would cut that answer off.
document.addEventListener("htmx:beforeOnLoad", (event) => {
  if (isLeaving && event.detail.xhr.getResponseHeader("HX-Refresh")) event.preventDefault();
});

// A page that Back brings out of memory may show an old ranking as current.
addEventListener("pageshow", (event) => event.persisted && location.reload());

document.addEventListener("change", (event) => {
  const form = event.target.closest("form[data-submit-on-change]");
  // Safari has requestSubmit from version 16.
  if (form) (form.requestSubmit ?? form.submit).call(form);
});

addEventListener("error", ({ filename }) => {
  if (filename?.startsWith(`${location.origin}/static/js/`)) document.getElementById("script-failed").hidden = false;
});

// The Enter or Escape that ends Chinese or Japanese input is no command. Safari sends it after the composition
// has ended, and marks it with this code alone.
const COMPOSING = 229;
addEventListener("keydown", (event) => {
  const isComposing = event.isComposing || event.keyCode === COMPOSING;
  if (isComposing && ["Enter", "Escape"].includes(event.key)) event.stopPropagation();
}, { capture: true });

document.addEventListener("click", (event) => {
  const { target } = event;
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(target)) menu.open = false;
  }
  if (target.matches("[data-copy]")) copyField(target);
  if (target.matches("[data-print]")) print();
  if (target.matches("[data-open-dialog]")) document.getElementById(target.dataset.openDialog).showModal();
  if (target.matches("[data-close-dialog]")) target.closest("dialog").close();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.querySelector(".menu[open]")?.removeAttribute("open");
});

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (!detail.elt.matches("[data-quiet]")) document.getElementById("request-failed").hidden = detail.successful === true;
});

// A polled part is swapped only when it has changed, so that it does not take the focus or a click away.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (!detail.elt.matches("[data-poll]")) return;
  const content = detail.serverResponse.replace(/name="csrfmiddlewaretoken" value="\w+"/g, "");
  if (content === detail.elt.lastContent) detail.shouldSwap = false;
  detail.elt.lastContent = content;
});

async function copyField(button) {
  const field = button.previousElementSibling;
  field.select();
  // The clipboard API is missing over plain HTTP, as in a meeting room's network.
  await (navigator.clipboard?.writeText(field.value) ?? document.execCommand("copy"));
  const label = button.textContent;
  button.textContent = button.dataset.copy;
  setTimeout(() => (button.textContent = label), 1500);
}

const currentTab = document.querySelector(".tabs [aria-current]");
if (currentTab) currentTab.parentElement.scrollLeft = currentTab.offsetLeft - innerWidth / 2;
