// The channel grid: one tab stop, arrow keys between channels, and a channel's working without a reload.
const CELL = ".strip a";
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
let request;

function enhance() {
  for (const fallback of document.querySelectorAll("#band noscript")) fallback.remove();
  for (const strip of document.querySelectorAll(".strip")) {
    const cells = [...strip.querySelectorAll("a")];
    const stop = cells.find((cell) => cell.hasAttribute("aria-current")) ?? cells[0];
    for (const cell of cells) cell.setAttribute("tabindex", cell === stop ? 0 : -1);
  }
}

function neighbour(cell, [across, down]) {
  const lanes = [...cell.closest("svg").querySelectorAll(".strip-lane")];
  const cells = [...(lanes[lanes.indexOf(cell.parentNode) + down]?.querySelectorAll("a") ?? [])];
  if (across) return cells[cells.indexOf(cell) + across];
  const distance = (other) => Math.abs(other.dataset.x - cell.dataset.x);
  return cells.sort((one, other) => distance(one) - distance(other))[0];
}

// Drawing the land again for every channel would be slow, so the old map shows the new paths.
function keepMap(old, fresh) {
  if (!fresh) return;
  if (!old) return VisadaMap.of(fresh);
  const map = VisadaMap.of(old);
  fresh.replaceWith(old);
  map.leaflet.eachLayer((layer) => layer.options.isHighlight && layer.remove());
  map.leaflet.invalidateSize({ animate: false });
  map.show(JSON.parse(fresh.querySelector("script").textContent));
}

async function load(url) {
  request?.abort();
  request = new AbortController();
  const band = document.getElementById("band");
  band.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(url, { signal: request.signal });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const fresh = page.getElementById("band");
    if (!fresh) throw new Error(response.statusText);
    band.replaceWith(fresh);
    keepMap(band.querySelector("[data-map]"), fresh.querySelector("[data-map]"));
    document.getElementById("outcome")?.replaceWith(page.getElementById("outcome"));
    history.replaceState(null, "", url.split("#")[0]);
    htmx.process(fresh);
    enhance();
    return true;
  } catch (error) {
    // The page itself explains a refusal, or asks for a sign-in.
    if (error.name !== "AbortError") location.assign(url);
    return false;
  }
}

async function inspect(cell) {
  const size = cell.closest(".strip-wide") ? ".strip-wide" : ".strip-narrow";
  if (!(await load(cell.getAttribute("href")))) return;
  document.querySelector(`${size} [aria-current]`)?.focus({ preventScroll: true });
  const strip = document.getElementById("strip");
  const bothFit = strip.offsetHeight < innerHeight * 0.65;
  (bothFit ? strip : document.getElementById("working")).scrollIntoView();
}

document.addEventListener("click", (event) => {
  const cell = event.target.closest(`#band ${CELL}`); // Elsewhere a cell is a plain link.
  if (!cell || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  inspect(cell);
});

document.addEventListener("keydown", (event) => {
  if (!event.target.matches(CELL) || !MOVES[event.key]) return;
  event.preventDefault();
  const next = neighbour(event.target, MOVES[event.key]);
  if (!next) return;
  event.target.setAttribute("tabindex", -1);
  next.setAttribute("tabindex", 0);
  next.focus();
});

document.addEventListener("change", async ({ target }) => {
  if (target.form?.id !== "asking") return;
  const loaded = await load(`?${new URLSearchParams(new FormData(target.form))}`);
  if (loaded) document.querySelector(`[form=asking][name=${target.name}]`).focus();
});

document.addEventListener("terrain:updated", enhance);
enhance();
