// A file that the worker has finished needs no second click.

document.addEventListener("htmx:afterSwap", ({ target }) => target.querySelector("[data-start-download]")?.click());
