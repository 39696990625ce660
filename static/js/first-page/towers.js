// The two towers on the map. A click places the one whose box was last used, or else the first
// that is empty, and a pin can be dragged.
const LINE = { color: "#0b2f3a", weight: 4, interactive: false };
// Room for the map's buttons, its search box and its credits.
const FIT = { paddingTopLeft: [60, 52], paddingBottomRight: [24, 34], animate: false };
const PIN_PX = 26;
const CREDITS_PX = 17;
const DEGREES = new Intl.NumberFormat(document.documentElement.lang, { minimumFractionDigits: 5, maximumFractionDigits: 5 });

export function placeTowers(element, boxes) {
  const map = VisadaMap.of(element);
  const layer = L.layerGroup().addTo(map.leaflet);
  let chosenBox;
  let shown = "{}";
  let positions = [];
  let placedByHand = false;
  let movedByHand = false;

  const boxToFill = () => chosenBox ?? boxes.find((box) => !box.value.trim());
  const showCursor = () => element.classList.toggle("is-placing", Boolean(boxToFill()));

  function fill(box, position) {
    const { lat, lng } = position.wrap();
    box.value = `${DEGREES.format(lat)}; ${DEGREES.format(lng)}`;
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
    const icon = L.divIcon({ className: "end-letter", html: box.name.toUpperCase(), iconSize: [PIN_PX, PIN_PX] });
    const marker = L.marker(position, { icon, draggable: true, keyboard: false, zIndexOffset: 1000 });
    return marker.on("dragend", () => fill(box, marker.getLatLng()));
  }

  function isInView(position) {
    const corner = L.point(PIN_PX / 2, PIN_PX / 2);
    const farCorner = map.leaflet.getSize().subtract(corner).subtract([0, CREDITS_PX]);
    return L.bounds(corner, farCorner).contains(map.leaflet.latLngToContainerPoint(position));
  }

  function fit() {
    map.leaflet.fitBounds(positions, { ...FIT, maxZoom: positions.length > 1 ? 14 : 11 });
    movedByHand = false;
  }

  // The map is as tall as the answer beside it, so a shorter answer can crop the pins.
  map.leaflet.on("movestart", () => (movedByHand = true));
  map.leaflet.on("resize", () => movedByHand || positions.every(isInView) || fit());

  // `pins` has the position of each box that could be read, by the box's name.
  return function showPins(pins) {
    showCursor();
    layer.clearLayers();
    positions = Object.values(pins);
    if (positions.length === boxes.length) L.polyline(positions, LINE).addTo(layer);
    for (const box of boxes) pins[box.name] && pin(box, pins[box.name]).addTo(layer);

    const hasMoved = JSON.stringify(pins) !== shown;
    if (hasMoved) movedByHand = false;
    map.leaflet.invalidateSize({ animate: false });
    if (positions.length && hasMoved && !(placedByHand && positions.every(isInView))) fit();
    map.keepsView = positions.length > 0;
    shown = JSON.stringify(pins);
    placedByHand = false;
  };
}
