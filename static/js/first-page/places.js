// Makes a tower's box a combobox, which suggests stations, towns and licensed sites.
const PAUSE_MS = 200;
const POSITION = /\d[.,°º]\d|:\/\//;

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

export function suggestPlaces(box, url) {
  const list = element("ul", { id: `${box.id}_places`, className: "places", role: "listbox", hidden: true });
  list.ariaLabel = box.placeholder;
  box.after(list);
  Object.assign(box, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
  box.setAttribute("aria-controls", list.id);
  let places = [];
  let active = -1;
  let timer, request;

  function activate(index) {
    active = index;
    for (const [number, option] of [...list.children].entries()) option.ariaSelected = number === index;
    if (index < 0) box.removeAttribute("aria-activedescendant");
    else box.setAttribute("aria-activedescendant", list.children[index].id);
  }

  function show(found) {
    places = found;
    list.replaceChildren();
    for (const [number, { label, origin }] of found.entries()) {
      const option = element("li", { id: `${list.id}_${number}`, role: "option", textContent: `${label} ` });
      option.append(element("small", { textContent: origin }));
      option.addEventListener("click", () => choose(number));
      list.append(option);
    }
    list.hidden = !found.length;
    box.ariaExpanded = !list.hidden;
    activate(-1);
  }

  function close() {
    clearTimeout(timer);
    request?.abort();
    show([]);
  }

  function choose(index) {
    box.value = places[index].text;
    for (const name of ["input", "change"]) box.dispatchEvent(new Event(name, { bubbles: true }));
    close();
  }

  // The box works without suggestions, so a failed search only shows none.
  async function search() {
    request?.abort();
    request = new AbortController();
    try {
      const response = await fetch(`${url}?${new URLSearchParams({ q: box.value })}`, { signal: request.signal });
      show(response.ok ? (await response.json()).places : []);
    } catch (error) {
      if (error.name !== "AbortError") show([]);
    }
  }

  box.addEventListener("input", () => {
    clearTimeout(timer);
    if (POSITION.test(box.value)) close();
    else timer = setTimeout(search, PAUSE_MS);
  });
  box.addEventListener("click", () => box.value || search());
  box.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault());
  box.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      if (list.hidden) search();
      else activate(Math.min(Math.max(active + step, 0), places.length - 1));
    } else if (event.key === "Enter" && active >= 0) {
      event.preventDefault();
      choose(active);
    } else if (event.key === "Enter" || event.key === "Escape") {
      close();
    }
  });
}
