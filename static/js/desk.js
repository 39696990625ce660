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
