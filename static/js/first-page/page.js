// Answers the first page's question as it is typed. The server sends the whole page, from which
// this takes each [data-live] region. The form and the map stay as they are.
import { suggestPlaces } from "./places.js";
import { placeTowers } from "./towers.js";

const PAUSE_MS = 450;
const LAST_STUDY = "visada-last-study";

const form = document.getElementById("question");
const unanswered = document.getElementById("unanswered");
const boxes = [...form.querySelectorAll("[data-tower]")];
const showPins = placeTowers(document.getElementById("first-map"), boxes);
let timer, request, asked, pickedWidth;

// An empty radio is the reference one, and one that is left out is the user's last.
function address() {
  const given = [...new FormData(form)].filter(([name, text]) => text.trim() || name === "radio");
  return `${form.action}?${new URLSearchParams(given)}`;
}

function take(page) {
  const opened = [...document.querySelectorAll("#more > details[open]")].map((part) => part.id);
  for (const region of document.querySelectorAll("[data-live]")) {
    region.replaceChildren(...page.getElementById(region.id).childNodes);
    htmx.process(region);
  }
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
  for (const width of document.getElementsByName("grid-width")) {
    if (width.value === pickedWidth) width.checked = true;
  }
  for (const field of form.querySelectorAll("input[name][id]")) {
    const fresh = page.getElementById(field.id);
    if (!fresh) continue;
    field.placeholder = fresh.placeholder ?? "";
    field.ariaInvalid = fresh.ariaInvalid;
    field.classList.toggle("is-invalid", fresh.classList.contains("is-invalid"));
  }
  // The maps, tables and channel grid in new content set themselves up on these.
  for (const name of ["htmx:afterSettle", "terrain:updated"]) document.dispatchEvent(new Event(name));
  settle();
}

// Someone who leaves to make an account finds the way back to their design.
function settle() {
  showPins(JSON.parse(document.querySelector("#pins script").textContent));
  const here = location.pathname + location.search;
  if (document.querySelector(".answer")) {
    localStorage.setItem(LAST_STUDY, here);
    const signIn = document.querySelector("[data-sign-in]");
    if (signIn) signIn.search = new URLSearchParams({ next: here });
  }
  const back = document.querySelector("[data-last-study]");
  if (back && localStorage.getItem(LAST_STUDY)) {
    Object.assign(back, { href: localStorage.getItem(LAST_STUDY), hidden: false });
  }
}

function say(words) {
  Object.assign(unanswered, { textContent: words, hidden: !words });
}

// The old answer stays dimmed until a new one has come: it is not that of the form.
async function ask(url, { isFinal = false } = {}) {
  clearTimeout(timer);
  request?.abort();
  request = new AbortController();
  asked = url;
  document.body.classList.add("is-stale");
  try {
    const response = await fetch(url, { signal: request.signal, headers: isFinal ? {} : { "X-Live": "" } });
    if (response.redirected) return location.assign(url);
    if (response.status === 429) {
      timer = setTimeout(() => ask(url), 1000 * response.headers.get("Retry-After"));
      return say(form.dataset.tooMany);
    }
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    history.replaceState(null, "", url);
    say("");
    document.body.classList.remove("is-stale");
    take(page);
    announce(isFinal);
  } catch (error) {
    if (error.name === "AbortError") return;
    asked = undefined;
    say(form.dataset.offline);
  }
}

function announce(isFinal) {
  const headlines = [...document.querySelectorAll(".answer-row > strong")];
  document.getElementById("spoken-answer").textContent = headlines.map((each) => each.textContent).join(". ");
  if (!isFinal) return;
  document.querySelector("[data-error-summary]")?.focus();
  document.querySelector(".answer")?.scrollIntoView({ block: "nearest" });
}

function askIfChanged() {
  clearTimeout(timer);
  if (address() !== asked) ask(address());
}

// A tower that moves takes the ground of its new place. Half a name is not worth an answer.
form.addEventListener("input", ({ target, inputType }) => {
  const isTower = boxes.includes(target);
  if (isTower) form.elements[`${target.name}_ground_m`].value = "";
  if (isTower && inputType && inputType !== "insertFromPaste") return;
  clearTimeout(timer);
  timer = setTimeout(askIfChanged, PAUSE_MS);
});
form.addEventListener("change", askIfChanged);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  ask(address(), { isFinal: true });
});

document.addEventListener("change", ({ target }) => {
  if (target.name === "grid-width") pickedWidth = target.value;
});

document.addEventListener("terrain:arrived", (event) => {
  event.preventDefault();
  ask(location.href);
});

// A link to a folded field unfolds it.
document.addEventListener("click", (event) => {
  const field = document.getElementById(event.target.closest("a[href^='#id_']")?.hash.slice(1));
  if (!field) return;
  event.preventDefault();
  field.closest("details")?.setAttribute("open", "");
  field.focus();
});

for (const box of boxes) suggestPlaces(box, form.dataset.placesUrl);
asked = address();
settle();
