// Draws each degree square on the admin's map of terrain, and again whenever the progress is renewed.
(() => {
  // As in terrain.css. Each differs in outline or weight of fill as well as in colour.
  const STYLES = {
    held: { color: "#17663a", weight: 0.5, fillOpacity: 0.4 },
    sea: { color: "#2b7bb0", weight: 0.5, fillOpacity: 0.2 },
    partial: { color: "#17663a", weight: 1.5, fillOpacity: 0.15, dashArray: "5 3" },
    generated: { color: "#7048b6", weight: 1, fillOpacity: 0.15, dashArray: "1 3" },
    waiting: { color: "#a15c00", weight: 1, fillColor: "#ffc857", fillOpacity: 0.5, dashArray: "3 3" },
    failed: { color: "#b42318", weight: 2, fillOpacity: 0.45 },
    missing: { color: "#52646b", weight: 1, fillOpacity: 0 },
  };
  const map = VisadaMap.of(document.getElementById("terrain-map"));
  const layer = L.featureGroup().addTo(map.leaflet);

  function draw() {
    layer.clearLayers();
    for (const square of JSON.parse(document.getElementById("terrain-squares").textContent)) {
      const { name, south, west, status, label, cause } = square;
      const tip = document.createElement("span");
      tip.textContent = [name, label, cause].filter(Boolean).join(" · ");
      L.rectangle([[south, west], [south + 1, west + 1]], STYLES[status]).bindTooltip(tip, { sticky: true }).addTo(layer);
    }
  }

  draw();
  if (layer.getLayers().length) map.leaflet.fitBounds(layer.getBounds(), { maxZoom: 6, padding: [12, 12], animate: false });

  // A list of names that is being read stays open while the progress is renewed.
  let opened = [];
  let focused;
  document.addEventListener("htmx:beforeSwap", () => {
    opened = [...document.querySelectorAll(".terrain-legend details[open]")].map((details) => details.id);
    focused = document.activeElement.closest(".terrain-legend details")?.id;
  });
  document.addEventListener("htmx:afterSwap", () => {
    for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
    document.getElementById(focused)?.querySelector("summary").focus({ preventScroll: true });
    draw();
  });
})();
