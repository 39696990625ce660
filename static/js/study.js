// Opening a case picks its path out on the map beside it.
(() => {
  const highlights = new WeakMap();

  function highlight({ target }) {
    const cases = target.closest("[data-cases]"); // A duct's case has no map.
    if (!target.dataset.path || !cases) return;
    const { leaflet } = VisadaMap.of(cases.querySelector("[data-map]"));
    highlights.get(target)?.remove();
    if (!target.open) return;
    const style = { color: "#ffc857", weight: 9, opacity: 0.75, interactive: false, isHighlight: true };
    highlights.set(target, L.polyline(JSON.parse(target.dataset.path), style).addTo(leaflet).bringToBack());
  }

  document.addEventListener("toggle", highlight, true);
})();
