// After a refused form, keyboard and screen-reader users start at the list of problems.
document.querySelector("[data-error-summary]")?.focus();

// A table that scrolls sideways must be reachable by keyboard.
function markScrollable() {
  for (const box of document.querySelectorAll(".table-responsive")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}
markScrollable();
addEventListener("resize", markScrollable);
document.addEventListener("htmx:afterSettle", markScrollable);
document.addEventListener("toggle", markScrollable, true);
