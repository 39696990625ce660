// Turns each [data-map] element into a Leaflet map that needs no network.
// VisadaMap.of(element) gives { leaflet, show(features, { fit }) } to pages that do more.
window.VisadaMap = (() => {
  const BRAZIL = [[-33.8, -74], [5.3, -34.7]];
  // Each style differs in weight or dash as well as in colour.
  const STYLES = {
    own: { color: "#0b2f3a", weight: 4 },
    licensed: { color: "#0b7285", weight: 2 },
    reserved: { color: "#7048b6", weight: 2, dashArray: "8 5" },
    submitted: { color: "#a15c00", weight: 2, dashArray: "3 5" },
    conflict: { color: "#b42318", weight: 3.5 },
    path: { color: "#b42318", weight: 1.5, dashArray: "2 6" },
  };
  const MOST_NAMED_SITES = 12;
  const maps = new WeakMap();
  const downloads = new Map();

  async function getJson(url, signal) {
    const response = await fetch(url, { signal });
    if (!response.ok) throw new Error(response.statusText);
    return response.json();
  }

  function getOnce(url) {
    if (!downloads.has(url)) downloads.set(url, getJson(url));
    return downloads.get(url);
  }

  // Leaflet treats strings as HTML, so users' text goes in as nodes.
  function text(content, tag = "span") {
    return Object.assign(document.createElement(tag), { textContent: content });
  }

  function paneBelowFeatures(leaflet, name, zIndex) {
    Object.assign(leaflet.createPane(name).style, { zIndex, pointerEvents: "none" });
    return name;
  }

  async function drawOutline(leaflet, settings) {
    const [land, states] = await Promise.all([settings.landUrl, settings.statesUrl].map(getOnce));
    const outline = (pane, zIndex) => ({
      interactive: false,
      renderer: L.canvas({ pane: paneBelowFeatures(leaflet, pane, zIndex) }),
    });
    const fill = ({ properties }) => (properties.name === "Brazil" ? "#fbfaf5" : "#eeeee9");
    L.geoJSON(land, {
      ...outline("land", 150),
      style: (country) => ({ color: "#a9b8bd", weight: 1, fillColor: fill(country), fillOpacity: 1 }),
    }).addTo(leaflet);
    if (settings.tileUrl) return;
    L.geoJSON(states, { ...outline("states", 250), style: { color: "#c4c6bb", weight: 1 } }).addTo(leaflet);
  }

  async function drawTowns(leaflet, settings) {
    const towns = await getOnce(settings.townsUrl);
    VisadaTowns.addSearch(leaflet, towns, settings);
    if (!settings.tileUrl) VisadaTowns.addLabels(leaflet, towns, paneBelowFeatures(leaflet, "towns", 450));
  }

  function drawCluster(leaflet, position, { count, label, symbol }) {
    // A count of earth stations hangs below its place, so that it hides no count of links.
    const className = symbol ? "map-cluster map-cluster-below" : "map-cluster";
    const icon = L.divIcon({ className, html: text(count), iconSize: [36, 36], iconAnchor: [18, symbol ? -8 : 44] });
    return L.marker(position, { icon, title: label }).on("click", () =>
      leaflet.setView(position, Math.max(leaflet.getZoom() + 3, 8)),
    );
  }

  function drawPoint(leaflet, position, properties) {
    if (properties.count) return drawCluster(leaflet, position, properties);
    if (properties.symbol) {
      const icon = L.divIcon({ className: `map-dish map-dish-${properties.style}`, iconSize: [22, 22] });
      return L.marker(position, { icon, keyboard: false });
    }
    const isOwn = properties.style === "own";
    return L.circleMarker(position, { radius: isOwn ? 6 : 3.5, fillColor: isOwn ? "#ffc857" : "#fff", fillOpacity: 1 });
  }

  function featureLayer(leaflet, features) {
    const isOwnSite = ({ geometry, properties }) => geometry.type === "Point" && properties.style === "own";
    const nameSites = features.filter(isOwnSite).length <= MOST_NAMED_SITES;
    return L.geoJSON(features, {
      style: ({ geometry, properties }) => {
        const style = STYLES[properties.style];
        return geometry.type === "Point" ? { ...style, weight: 2, dashArray: null } : style;
      },
      pointToLayer: ({ properties }, position) => drawPoint(leaflet, position, properties),
      onEachFeature: (feature, layer) => {
        const { label, url, count } = feature.properties;
        if (!label || count) return;
        const permanent = nameSites && isOwnSite(feature);
        layer.bindTooltip(text(label), { permanent, sticky: !permanent, direction: "top", offset: [0, -6] });
        if (url) layer.bindPopup(Object.assign(text(label, "a"), { href: url }));
      },
    });
  }

  // Loads what is in view each time the map moves; the first answer says where to look,
  // unless the page has said so with `keepsView`.
  function follow(url, map, fail) {
    let request;
    async function load(inView) {
      request?.abort();
      request = new AbortController();
      const address = new URL(url, location.href);
      if (inView) address.searchParams.set("bbox", map.leaflet.getBounds().pad(0.2).toBBoxString());
      try {
        const { features, bbox } = await getJson(address, request.signal);
        map.show(features, { fit: false });
        if (inView) return;
        if (bbox && !map.keepsView) map.fit([[bbox[1], bbox[0]], [bbox[3], bbox[2]]]);
        map.leaflet.on("moveend", () => load(true));
        load(true);
      } catch (error) {
        if (error.name !== "AbortError") fail();
      }
    }
    load(false);
  }

  function create(element) {
    const settings = element.dataset;
    const embedded = element.querySelector("script");
    const leaflet = L.map(element, {
      renderer: L.canvas({ tolerance: 6 }),
      zoomControl: false,
      scrollWheelZoom: false,
      zoomSnap: 0.5,
      minZoom: 2,
      maxZoom: 16,
    }).fitBounds(BRAZIL);
    // The wheel scrolls the page until the user has chosen the map.
    leaflet.on("focus", () => leaflet.scrollWheelZoom.enable());
    leaflet.on("blur", () => leaflet.scrollWheelZoom.disable());
    leaflet.attributionControl.setPrefix("Leaflet").addAttribution(settings.credit);
    L.control.zoom({ zoomInTitle: settings.zoomIn, zoomOutTitle: settings.zoomOut }).addTo(leaflet);
    L.control.scale({ imperial: false }).addTo(leaflet);
    if (settings.tileUrl) L.tileLayer(settings.tileUrl, { attribution: settings.tileCredit }).addTo(leaflet);
    if (settings.reliefUrl) {
      L.tileLayer(settings.reliefUrl.replace("0/0/0", "{z}/{x}/{y}"), { minZoom: 8, maxNativeZoom: 12, noWrap: true }).addTo(leaflet);
    }

    let shown;
    const map = {
      leaflet,
      fit: (bounds) => leaflet.fitBounds(bounds, { padding: [48, 48], maxZoom: 13, animate: false }),
      show(features, { fit = true } = {}) {
        shown?.remove();
        shown = featureLayer(leaflet, features).addTo(leaflet);
        if (fit && features.length) map.fit(shown.getBounds());
      },
    };
    const fail = () => element.classList.add("map-failed");
    drawOutline(leaflet, settings).catch(fail);
    drawTowns(leaflet, settings).catch(fail);
    if (embedded) map.show(JSON.parse(embedded.textContent));
    if (settings.featuresUrl) follow(settings.featuresUrl, map, fail);
    new ResizeObserver(() => leaflet.invalidateSize()).observe(element);
    return map;
  }

  function of(element) {
    if (!maps.has(element)) maps.set(element, create(element));
    return maps.get(element);
  }

  // A map inside a closed <details> has no size to fit until it is opened.
  function createVisible() {
    for (const element of document.querySelectorAll("[data-map]")) {
      if (!element.closest("details:not([open])")) of(element);
    }
  }

  document.addEventListener("DOMContentLoaded", createVisible);
  document.addEventListener("htmx:afterSettle", createVisible);
  document.addEventListener("toggle", createVisible, true);
  return { of };
})();
