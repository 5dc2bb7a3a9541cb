// Keeps the rule table's shading and marks in step with what is chosen. The server finds the rules to mark.

const form = document.getElementById("rules");

form.addEventListener("change", ({ target }) => {
  target.closest("td").dataset.risk = target.value;
});

form.addEventListener("htmx:afterSwap", () => {
  for (const cell of form.querySelectorAll("[data-risk]")) {
    cell.classList.toggle("inverted", form.querySelector(`[data-inverted="${cell.id}"]`) !== null);
  }
});
