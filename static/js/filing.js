// Conveniences of the filing pages. Each page works without them.
const form = document.querySelector("[data-live-form]");

function placeOnMap(box) {
  const map = VisadaMap.of(box.querySelector("[data-map]"));
  const buttons = [...box.querySelectorAll("[data-place]")];
  const drawn = L.layerGroup().addTo(map.leaflet);
  let armed;
  let placedByHand = false;
  let lastDrawn;

  function arm(side) {
    armed = side;
    for (const button of buttons) button.setAttribute("aria-pressed", button.dataset.place === side);
    box.classList.toggle("is-armed", Boolean(side));
  }

  function place(side, position) {
    const { lat, lng } = position.wrap();
    const spelt = (degrees) => degrees.toLocaleString(document.documentElement.lang, { minimumFractionDigits: 5 });
    // A ground altitude declared for the old position says nothing of the new one.
    const fill = new URLSearchParams({ [`${side}_lat`]: spelt(lat), [`${side}_lon`]: spelt(lng), [`${side}_ground_m`]: "" });
    placedByHand = true;
    form.dispatchEvent(new CustomEvent("live-fill", { detail: fill.toString() }));
    arm(firstBlank());
  }

  function firstBlank() {
    return ["a", "b"].find((side) => !form.elements[`${side}_lat`].value);
  }

  function draw() {
    const ends = [...box.querySelectorAll("[data-end]")].map(({ dataset }) => ({
      side: dataset.end,
      position: L.latLng(dataset.lat, dataset.lon),
    }));
    if (JSON.stringify(ends) === lastDrawn) return;
    lastDrawn = JSON.stringify(ends);
    const positions = ends.map(({ position }) => position);
    drawn.clearLayers();
    L.polyline(positions, { color: "#0b2f3a", weight: 4, interactive: false }).addTo(drawn);
    for (const { side, position } of ends) {
      const icon = L.divIcon({ className: "end-letter", html: side.toUpperCase(), iconSize: [26, 26] });
      L.marker(position, { icon, draggable: true, keyboard: false })
        .on("dragend", ({ target }) => place(side, target.getLatLng()))
        .addTo(drawn);
    }
    if (ends.length === 2 && !placedByHand) map.fit(positions);
    if (ends.length === 1 && map.leaflet.getZoom() < 9) map.leaflet.setView(positions[0], 9, { animate: false });
    placedByHand = false;
    arm(firstBlank());
  }

  box.querySelector(".placing").hidden = false;
  for (const button of buttons) {
    button.addEventListener("click", () => arm(armed === button.dataset.place ? undefined : button.dataset.place));
  }
  map.leaflet.on("click", ({ latlng }) => armed && place(armed, latlng));
  form.addEventListener("live-update", draw);
  draw();
}

function whenVisible(element, start) {
  const fold = element.closest("details:not([open])");
  if (fold) fold.addEventListener("toggle", () => start(element), { once: true });
  else start(element);
}

for (const box of document.querySelectorAll("[data-placing]")) whenVisible(box, placeOnMap);

// Enter in a search box searches; it does not leave the page.
for (const search of document.querySelectorAll("[name$=_find]")) {
  search.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
}

// Another model brings its own figures.
for (const part of document.querySelectorAll("[data-model]")) {
  part.addEventListener("input", ({ target }) => {
    if (!target.matches("[data-picked-model]") || !target.value) return;
    const figures = part.querySelectorAll("[name$=_gain_dbi], [name$=_bandwidth_mhz]:not([name*=auxiliary])");
    for (const figure of figures) figure.value = "";
  });
}
