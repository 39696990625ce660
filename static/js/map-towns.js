// A map's towns: their labels, and a box that goes to one by its name.
// A town is [name, state, code, latitude, longitude], and the list has the largest first.
window.VisadaTowns = (() => {
  const LEAST_ZOOM = 4;
  const PIXELS_A_LABEL = 16000;
  const LETTER_PX = 6.5;
  const LINE_PX = 22;
  const MOST_FOUND = 5;
  const TOWN_ZOOM = 11;

  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^a-z0-9]+/g, " ").trim();

  // The largest towns in view that fit without touching. A nearer view so shows smaller ones.
  function addLabels(leaflet, towns, pane) {
    const labels = L.layerGroup().addTo(leaflet);
    function draw() {
      labels.clearLayers();
      if (leaflet.getZoom() < LEAST_ZOOM) return;
      const view = leaflet.getBounds();
      const size = leaflet.getSize();
      const taken = [];
      for (const [name, , , lat, lon] of towns) {
        if (taken.length * PIXELS_A_LABEL > size.x * size.y) break;
        if (!view.contains([lat, lon])) continue;
        const corner = leaflet.latLngToContainerPoint([lat, lon]);
        const box = L.bounds(corner, corner.add([(name.length + 3) * LETTER_PX, LINE_PX]));
        if (box.max.x > size.x || taken.some((other) => other.intersects(box))) continue;
        taken.push(box);
        const icon = L.divIcon({ className: "map-town", html: element("span", { textContent: name }), iconSize: null });
        L.marker([lat, lon], { icon, pane, interactive: false, keyboard: false }).addTo(labels);
      }
    }
    leaflet.on("moveend", draw);
    draw();
  }

  function townsLike(text, towns) {
    const wanted = fold(text);
    const [named, starting, within] = [[], [], []];
    for (const town of towns) {
      town.folded ??= fold(`${town[0]} ${town[1]}`);
      if (town.folded.slice(0, -3) === wanted) named.push(town);
      else if (town.folded.startsWith(wanted)) starting.push(town);
      else if (town.folded.includes(` ${wanted}`)) within.push(town);
    }
    return [...named, ...starting, ...within].slice(0, MOST_FOUND);
  }

  function addSearch(leaflet, towns, words) {
    const box = element("div", { className: "map-search" });
    const input = element("input", { type: "search", placeholder: words.findTown, ariaLabel: words.findTown });
    const found = element("div", { ariaLive: "polite" });
    box.append(input, found);

    function choice([name, state, , lat, lon]) {
      const button = element("button", { type: "button", textContent: `${name}, ${state}` });
      button.addEventListener("click", (event) => {
        event.stopPropagation();
        leaflet.setView([lat, lon], TOWN_ZOOM, { animate: false });
        input.value = "";
        found.replaceChildren();
        input.focus();
      });
      return button;
    }

    input.addEventListener("input", () => {
      if (!fold(input.value)) return found.replaceChildren();
      const choices = townsLike(input.value, towns).map(choice);
      found.replaceChildren(...(choices.length ? choices : [element("p", { textContent: words.noTown })]));
    });
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      found.querySelector("button")?.click();
    });
    // The map may stand in a form, to which this box means nothing.
    for (const name of ["input", "change", "keydown"]) box.addEventListener(name, (event) => event.stopPropagation());
    L.DomEvent.disableClickPropagation(box);
    Object.assign(L.control({ position: "topright" }), { onAdd: () => box }).addTo(leaflet);
  }

  return { addLabels, addSearch };
})();
