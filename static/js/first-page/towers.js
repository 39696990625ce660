// The two towers on the map. A click places the one whose box was last used, or else the first
// that is empty, and a pin can be dragged.
const LINE = { color: "#0b2f3a", weight: 4, interactive: false };

export function placeTowers(element, boxes) {
  const map = VisadaMap.of(element);
  const layer = L.layerGroup().addTo(map.leaflet);
  let chosenBox;
  let shown = "{}";
  let placedByHand = false;

  const boxToFill = () => chosenBox ?? boxes.find((box) => !box.value.trim());
  const showCursor = () => element.classList.toggle("is-placing", Boolean(boxToFill()));

  function fill(box, position) {
    const { lat, lng } = position.wrap();
    box.value = `${lat.toFixed(5)}, ${lng.toFixed(5)}`;
    chosenBox = undefined;
    placedByHand = true;
    for (const name of ["input", "change"]) box.dispatchEvent(new Event(name, { bubbles: true }));
  }

  document.addEventListener("focusin", ({ target }) => {
    if (!element.contains(target)) chosenBox = boxes.find((box) => box === target);
    showCursor();
  });
  for (const box of boxes) box.addEventListener("change", () => (chosenBox = undefined));
  map.leaflet.on("click", ({ latlng }) => boxToFill() && fill(boxToFill(), latlng));

  function pin(box, position) {
    const icon = L.divIcon({ className: "end-letter", html: box.name.toUpperCase(), iconSize: [26, 26] });
    const marker = L.marker(position, { icon, draggable: true, keyboard: false, zIndexOffset: 1000 });
    return marker.on("dragend", () => fill(box, marker.getLatLng()));
  }

  // `pins` has the position of each box that could be read, by the box's name.
  return function showPins(pins) {
    showCursor();
    layer.clearLayers();
    const positions = Object.values(pins);
    if (positions.length === boxes.length) L.polyline(positions, LINE).addTo(layer);
    for (const box of boxes) pins[box.name] && pin(box, pins[box.name]).addTo(layer);

    map.leaflet.invalidateSize({ animate: false });
    const hasMoved = JSON.stringify(pins) !== shown;
    const isInView = positions.every((position) => map.leaflet.getBounds().contains(position));
    if (positions.length && hasMoved && !(placedByHand && isInView)) {
      map.leaflet.fitBounds(positions, { padding: [32, 32], maxZoom: positions.length > 1 ? 14 : 11, animate: false });
    }
    map.keepsView = positions.length > 0;
    shown = JSON.stringify(pins);
    placedByHand = false;
  };
}
