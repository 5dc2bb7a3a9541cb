// Tells the server how much room a chart has, so that it is drawn to fit and its text stays readable.

document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.elt.matches(".chart-area")) detail.parameters.width = detail.elt.clientWidth;
});
