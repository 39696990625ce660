// A map's towns: their labels, and a box that goes to one by its name.
// A town is [name, state, code, latitude, longitude], and the list has the largest first.
window.VisadaTowns = (() => {
  const LEAST_ZOOM = 4;
  const PIXELS_A_LABEL = 16000;
  const LETTER_PX = 6.5;
  const LINE_PX = 22;
  const GAP_PX = 4;
  const MOST_FOUND = 5;
  const TOWN_ZOOM = 11;

  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^a-z0-9]+/g, " ").trim();

  // Where the pins, dishes and counts stand, in the map's pixels.
  function markerBoxes(leaflet) {
    const origin = leaflet.getContainer().getBoundingClientRect();
    return [...leaflet.getPane("markerPane").children].map((marker) => {
      const { left, top, right, bottom } = marker.getBoundingClientRect();
      return L.bounds([left - origin.left, top - origin.top], [right - origin.left, bottom - origin.top]);
    });
  }

  // The largest towns in view that fit without touching. A nearer view so shows smaller ones.
  function addLabels(leaflet, towns, pane) {
    const labels = L.layerGroup().addTo(leaflet);
    function draw() {
      labels.clearLayers();
      if (leaflet.getZoom() < LEAST_ZOOM) return;
      const view = leaflet.getBounds();
      const size = leaflet.getSize();
      const markers = markerBoxes(leaflet);
      const taken = [];
      for (const [name, , , lat, lon] of towns) {
        if (taken.length * PIXELS_A_LABEL > size.x * size.y) break;
        if (!view.contains([lat, lon])) continue;
        const place = leaflet.latLngToContainerPoint([lat, lon]);
        // A marker on the town itself moves its name aside.
        const covering = markers.find((marker) => marker.contains(place));
        const aside = covering ? covering.max.x - place.x + GAP_PX : 0;
        const corner = place.add([aside, 0]);
        const box = L.bounds(corner, corner.add([(name.length + 3) * LETTER_PX, LINE_PX]));
        if (box.max.x > size.x || taken.some((other) => other.intersects(box))) continue;
        const letters = L.bounds(corner, [box.max.x, corner.y + 1]);
        if (markers.some((marker) => marker.intersects(letters))) continue;
        taken.push(box);
        const html = element("span", { textContent: name, className: covering ? "is-aside" : "" });
        const icon = L.divIcon({ className: "map-town", html, iconSize: null, iconAnchor: [-aside, 0] });
        L.marker([lat, lon], { icon, pane, interactive: false, keyboard: false }).addTo(labels);
      }
    }
    let frame;
    leaflet.on("moveend", draw);
    leaflet.on("layeradd", ({ layer }) => {
      if (layer.options.pane !== "markerPane") return;
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(draw);
    });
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
