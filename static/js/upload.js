// Sends a file as soon as it is chosen, unless it is too large: that is said at once, without the wait for an upload.

const field = document.querySelector("input[data-max-bytes]");
const refusal = document.getElementById("upload-refusal");

field.addEventListener("change", () => {
  const [file] = field.files;
  const isTooLarge = file?.size > Number(field.dataset.maxBytes);
  refusal.textContent = isTooLarge ? field.dataset.tooLarge : "";
  refusal.hidden = !isTooLarge;
  if (isTooLarge) field.value = "";
  else if (file) field.form.requestSubmit();
});

field.form.addEventListener("submit", () => (document.getElementById("upload-progress").hidden = false));
addEventListener("pageshow", () => (document.getElementById("upload-progress").hidden = true));
