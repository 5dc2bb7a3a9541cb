// A click on a bar of the Pareto chart lists its rows. The table under the chart has the same links, for the keyboard.

const REPLACED = ["bar", "beyond", "marked", "page", "q"];

document.addEventListener("click", (event) => {
  const bar = event.target.closest("[data-opens]");
  if (!bar) return;
  const query = new URLSearchParams(location.search);
  for (const name of REPLACED) query.delete(name);
  for (const [name, value] of new URLSearchParams(bar.dataset.opens)) query.set(name, value);
  location.assign(`${location.pathname}?${query}`);
});
