// Sends a [data-live-form] as it is typed. The server saves it and answers with the whole page,
// from which this takes each [data-live] region and each field's hints and errors.
const PAUSE_MS = 400;
const RETRY_MS = 5000;

const form = document.querySelector("[data-live-form]");
let timer;
let unsent = false;
let sending = Promise.resolve();
let pending = 0;

// Signing in again, in any tab, changes the token.
function refreshToken(target) {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
  if (token && target.elements.csrfmiddlewaretoken) target.elements.csrfmiddlewaretoken.value = token;
}

function say(words) {
  const status = document.getElementById("save-status");
  if (status) status.textContent = words;
}

function takeField(field, fresh) {
  const box = field.closest("[id^=div_id_]");
  const freshBox = fresh.closest("[id^=div_id_]");
  if (!box || !freshBox || field.type === "radio") return;
  if (fresh.dataset.was === field.value) field.value = fresh.value; // the server replaced it
  // Half a number is not worth an error while its field is being typed in.
  if (field === document.activeElement && fresh.matches(".is-invalid")) return;
  for (const name of ["class", "placeholder", "aria-invalid", "aria-describedby"]) {
    if (fresh.hasAttribute(name)) field.setAttribute(name, fresh.getAttribute(name));
    else field.removeAttribute(name);
  }
  const notes = ":scope .invalid-feedback:not(.invalid-feedback *), :scope .form-text";
  for (const note of box.querySelectorAll(notes)) note.remove();
  field.parentElement.append(...freshBox.querySelectorAll(notes));
}

// A region that holds fields names its version, and stays as it is typed until that changes.
function takeRegion(region, fresh) {
  const { version } = fresh.dataset;
  if (version === undefined ? fresh.innerHTML === region.innerHTML : version === region.dataset.version) return;
  if (version !== undefined) region.dataset.version = version;
  const hadFocus = region.contains(document.activeElement);
  region.replaceChildren(...fresh.childNodes);
  if (hadFocus) region.querySelector("input, select")?.focus();
}

function take(page) {
  const fresh = page.getElementById(form.id);
  const wasInConflict = document.querySelector(".kept");
  for (const region of document.querySelectorAll("[data-live]")) {
    const next = page.getElementById(region.id);
    if (next) takeRegion(region, next);
  }
  if (form.elements.seen) form.elements.seen.value = fresh.elements.seen.value;
  for (const field of form.querySelectorAll("[id^=id_]:is(input, select, textarea)")) {
    const next = page.getElementById(field.id);
    if (next) takeField(field, next);
  }
  if (!wasInConflict) document.querySelector(".kept")?.scrollIntoView({ block: "nearest" });
  form.dispatchEvent(new Event("live-update"));
}

function fields(fill) {
  refreshToken(form);
  const body = new URLSearchParams([...new FormData(form)].filter(([, value]) => typeof value === "string"));
  if (fill) body.set("fill", fill);
  return body;
}

async function post(fill) {
  unsent = false;
  try {
    const response = await fetch(location.href, { method: "POST", body: fields(fill), headers: { "X-Live": "" } });
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const isSamePage = Boolean(page.getElementById(form.id));
    const needsSignIn = !isSamePage && new URL(response.url).searchParams.has("next");
    document.getElementById("signed-out").hidden = !needsSignIn;
    if (isSamePage) take(page);
    else say(needsSignIn ? "" : form.dataset.closed);
  } catch {
    unsent = true;
    say(form.dataset.offline);
    timer = setTimeout(send, RETRY_MS);
  }
}

// One at a time: each save names the version that the last one made.
function send(fill) {
  clearTimeout(timer);
  pending += 1;
  sending = sending.then(() => (unsent || fill) && post(fill)).finally(() => (pending -= 1));
  return sending;
}

function changed() {
  unsent = true;
  say(form.dataset.saving);
  clearTimeout(timer);
  timer = setTimeout(send, PAUSE_MS);
}

function typeInto(fill) {
  for (const [name, value] of new URLSearchParams(fill)) {
    if (form.elements[name]) form.elements[name].value = value;
  }
  send(fill);
}

document.addEventListener("submit", async (event) => {
  const { target, submitter } = event;
  refreshToken(target);
  if (target === form && submitter?.name === "fill") {
    event.preventDefault();
    const first = [...new URLSearchParams(submitter.value).keys()][0];
    form.elements[first]?.focus({ preventScroll: true });
    typeInto(submitter.value);
  } else if (target.dataset.sent || (submitter?.dataset.confirm && !confirm(submitter.dataset.confirm))) {
    event.preventDefault();
  } else if (target === form && pending) {
    event.preventDefault();
    const { name, value } = submitter ?? {};
    await sending;
    const again = name && [...form.elements].find((each) => each.name === name && each.value === value);
    setTimeout(() => form.requestSubmit(again || null));
  } else if (target.method === "post") {
    clearTimeout(timer);
    unsent = false;
    target.dataset.sent = "yes";
    submitter?.classList.add("is-busy");
  }
});

// A refused page came as the answer to a POST. Back and Reload ask for it as it is now saved.
history.replaceState(history.state, "", location.href);

// A page brought back by the Back button can be sent again.
addEventListener("pageshow", () => {
  for (const sent of document.querySelectorAll("[data-sent]")) delete sent.dataset.sent;
  for (const busy of document.querySelectorAll(".is-busy")) busy.classList.remove("is-busy");
});

if (form) {
  form.addEventListener("input", ({ target }) => target.type !== "file" && changed());
  form.addEventListener("change", ({ target }) => target.type !== "file" && changed());
  form.addEventListener("live-fill", ({ detail }) => typeInto(detail));

  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[href]:not([href^='#'])");
    if (!link || !(unsent || pending) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    await send();
    location.assign(link.href);
  });
  addEventListener("beforeunload", (event) => {
    if (!form.elements.seen || form.dataset.sent || !(unsent || pending)) return;
    send();
    event.preventDefault();
  });
}
