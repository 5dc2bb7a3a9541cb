// Swagger UI leaves some controls without a name, and its scrolling samples out of the keyboard's reach.

const root = document.getElementById("swagger-ui");
const NAMES = {
  ".body-param__text, .opblock-section-request-body input": "Request body",
  ".examples-select-element": "Example",
  ".close-modal": "Close",
};

new MutationObserver(() => {
  for (const control of root.querySelectorAll(".parameters :is(input, select)")) {
    const { paramName, propertyName } = control.closest("tr").dataset;
    control.ariaLabel = paramName ?? propertyName;
  }
  for (const [selector, name] of Object.entries(NAMES)) {
    for (const control of root.querySelectorAll(selector)) control.ariaLabel ??= name;
  }
  for (const sample of root.querySelectorAll("pre.microlight")) sample.tabIndex = 0;
}).observe(root, { childList: true, subtree: true });
