// Refuses a file that is too large before it is sent, and shows that a sent form is working.
for (const input of document.querySelectorAll("input[data-most-bytes]")) {
  const working = input.form.querySelector("[data-working]");
  input.addEventListener("change", () => {
    const tooLarge = input.files[0]?.size > Number(input.dataset.mostBytes);
    input.setCustomValidity(tooLarge ? input.dataset.tooLarge : "");
    if (tooLarge) input.reportValidity();
  });
  input.form.addEventListener("submit", () => { working.hidden = false; });
  window.addEventListener("pageshow", () => { working.hidden = true; });
}
