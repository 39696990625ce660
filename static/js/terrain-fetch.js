// Updates a page when the terrain that its answer lacked has arrived, and loses nothing typed.
// Each element with an id and [data-terrain-region] is replaced by its like from the same address.
// A page that updates itself in another way cancels the "terrain:arrived" event.
(() => {
  const FIELDS = "input:not([type=hidden]), textarea, select";

  function isEdited(field) {
    if (field.type === "checkbox" || field.type === "radio") return field.checked !== field.defaultChecked;
    if (field.tagName !== "SELECT") return field.value !== field.defaultValue;
    const initial = [...field.options].find((option) => option.defaultSelected) ?? field.options[0];
    return Boolean(initial) && field.value !== initial.value;
  }

  function counterpart(field, region) {
    const isChoice = field.type === "checkbox" || field.type === "radio";
    return [...region.querySelectorAll(FIELDS)].find(
      (other) => other.name === field.name && other.id === field.id && (!isChoice || other.value === field.value),
    );
  }

  function keepOpenSections(region, fresh) {
    const title = (details) => details.id || details.querySelector("summary")?.textContent.trim();
    const opened = new Set([...region.querySelectorAll("details[open]")].map(title));
    for (const details of fresh.querySelectorAll("details")) {
      if (opened.has(title(details))) details.open = true;
    }
  }

  // An edited field moves into the new content as it is, with its text, its file and its cursor.
  function replace(region, fresh) {
    const focused = document.activeElement;
    const moves = [...region.querySelectorAll(FIELDS)]
      .filter((field) => isEdited(field) || field === focused)
      .map((field) => ({ field, place: counterpart(field, fresh) }));
    if (moves.some(({ field, place }) => !place && isEdited(field))) return false;
    keepOpenSections(region, fresh);
    region.replaceChildren(...fresh.childNodes);
    for (const { field, place } of moves) place?.replaceWith(field);
    (focused.isConnected ? focused : document.getElementById(focused.id))?.focus({ preventScroll: true });
    htmx.process(region);
    htmx.trigger(region, "htmx:afterSettle");
    return true;
  }

  async function replaceRegions(regions) {
    const address = location.href;
    const response = await fetch(address);
    if (!response.ok || address !== location.href) return false;
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    let isDone = true;
    for (const region of regions) {
      const fresh = page.getElementById(region.id);
      if (!fresh || !replace(region, fresh)) isDone = false;
    }
    return isDone;
  }

  function reloadUnlessEdited() {
    if ([...document.querySelectorAll(FIELDS)].some(isEdited)) return false;
    location.reload();
    return true;
  }

  async function update(panel) {
    if (!panel.dispatchEvent(new Event("terrain:arrived", { bubbles: true, cancelable: true }))) return;
    const regions = [...document.querySelectorAll("[data-terrain-region][id]")];
    const isDone = regions.length ? await replaceRegions(regions).catch(() => false) : reloadUnlessEdited();
    if (isDone) document.dispatchEvent(new Event("terrain:updated"));
    else panel.querySelector(".terrain-stale").hidden = false;
  }

  document.addEventListener("htmx:load", ({ target }) => {
    if (target.matches("[data-terrain-arrived]")) update(target);
  });
  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-terrain-update]")) update(target.closest("[data-terrain-fetch]"));
  });

  // A panel that another script put on the page starts by itself too.
  new MutationObserver((changes) => {
    for (const node of changes.flatMap((change) => [...change.addedNodes])) {
      if (!(node instanceof Element) || node.matches(".htmx-added")) continue;
      const panels = node.matches("[data-terrain-fetch]") ? [node] : node.querySelectorAll("[data-terrain-fetch]");
      for (const panel of panels) htmx.process(panel);
    }
  }).observe(document.body, { childList: true, subtree: true });
})();
