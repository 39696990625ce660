// The menus close on a click elsewhere, and on Escape.
const openMenu = () => document.querySelector(".desk-bar details[open]");
document.addEventListener("click", (event) => {
  if (!openMenu()?.contains(event.target)) openMenu()?.removeAttribute("open");
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  openMenu()?.querySelector("summary").focus();
  openMenu()?.removeAttribute("open");
});

// A list that scrolls sideways must be reachable by keyboard.
for (const list of document.querySelectorAll("#changelist .results, .inline-group")) list.tabIndex = 0;

// On a phone a row is a card, whose cells are labelled from here.
const headings = document.querySelectorAll("#result_list thead .text");
for (const cell of document.querySelectorAll("#result_list td[class*='field-']")) {
  cell.dataset.label = headings[cell.cellIndex].textContent.trim();
}
