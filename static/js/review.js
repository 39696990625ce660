// Text typed in one form outlives sending another, a reload and an expired sign-in.
const keyOf = (box) => `${location.pathname}#${box.id}`;
const sentKey = `${location.pathname}#sent`;
const accepted = document.querySelector(".alert-success") && sessionStorage.getItem(sentKey);
sessionStorage.removeItem(sentKey);

for (const form of document.querySelectorAll("[data-act]")) {
  for (const box of form.querySelectorAll("textarea")) {
    if (form.id === accepted) sessionStorage.removeItem(keyOf(box));
    box.value ||= sessionStorage.getItem(keyOf(box)) ?? "";
    box.addEventListener("input", () => sessionStorage.setItem(keyOf(box), box.value));
  }
  form.addEventListener("submit", (event) => {
    // A double click sends once.
    if (form.ariaBusy) event.preventDefault();
    form.ariaBusy = "true";
    setTimeout(() => (form.ariaBusy = null), 5000);
    sessionStorage.setItem(sentKey, form.id);
  });
}

document.querySelector("[data-open-all]")?.addEventListener("click", ({ target }) => {
  for (const fold of target.closest("section").querySelectorAll("details")) fold.open = true;
});
