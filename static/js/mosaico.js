// The copy buttons of the station sheets.
const sheets = document.getElementById("mosaico");
const SHOWN_MS = 1500;

// A site served over plain HTTP has no navigator.clipboard.
function copyBySelection(text, button) {
  const field = Object.assign(document.createElement("textarea"), { value: text, className: "visually-hidden" });
  button.after(field);
  field.select();
  const isCopied = document.execCommand("copy");
  field.remove();
  button.focus();
  return isCopied;
}

async function copy(button) {
  try {
    await navigator.clipboard.writeText(button.dataset.copy);
    return true;
  } catch {
    return copyBySelection(button.dataset.copy, button);
  }
}

for (const button of sheets.querySelectorAll("[data-copy]")) {
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    const outcome = (await copy(button)) ? sheets.dataset.copied : sheets.dataset.notCopied;
    button.textContent = sheets.querySelector("[role=status]").textContent = outcome;
    setTimeout(() => (button.textContent = label), SHOWN_MS);
  });
}
