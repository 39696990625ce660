// Turns the <select> before a <model-picker> into a combobox that searches the catalogue.
// The text box takes the select's id, and so its label and errors. A hidden input takes its name,
// and fires "input" and "change" when a model is picked.
const PAUSE_MS = 150;

function element(tag, attributes = {}, text = "") {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

class ModelPicker extends HTMLElement {
  models = [];
  active = -1;

  connectedCallback() {
    const select = this.previousElementSibling;
    if (!(select instanceof HTMLSelectElement)) return;
    this.build(select);
    this.listen();
    this.showChosen();
  }

  build(select) {
    this.emptyLabel = select.options[0].text;
    this.chosen = { id: select.value, label: select.value && select.selectedOptions[0].text };
    this.field = element("input", { type: "hidden", name: select.name, value: select.value, "data-picked-model": "" });
    this.list = element("ul", { id: `${select.id}_list`, role: "listbox", tabindex: -1 });
    this.list.ariaLabel = select.labels[0]?.textContent.trim() ?? this.emptyLabel;
    this.box = element("input", {
      type: "text",
      role: "combobox",
      autocomplete: "off",
      spellcheck: "false",
      "aria-autocomplete": "list",
      "aria-controls": this.list.id,
      "aria-expanded": "false",
    });
    for (const { name, value } of select.attributes) {
      if (name !== "name") this.box.setAttribute(name, value);
    }
    this.note = element("p");
    this.popup = element("div", { class: "model-popup", hidden: "" });
    this.popup.append(this.list, this.note);
    this.status = element("span", { class: "visually-hidden", role: "status" });
    this.replaceChildren(this.field, this.popup, this.status);
    select.replaceWith(this.box);
  }

  listen() {
    // What is typed is not yet a value, so the form hears nothing of it.
    this.box.addEventListener("change", (event) => event.stopPropagation());
    this.box.addEventListener("input", (event) => {
      event.stopPropagation();
      this.cancelSearch();
      this.activate(-1);
      this.timer = setTimeout(() => this.search(), PAUSE_MS);
    });
    this.box.addEventListener("focus", () => this.box.select());
    this.box.addEventListener("click", () => {
      if (!this.popup.hidden) return;
      this.box.select();
      this.search();
    });
    this.box.addEventListener("keydown", (event) => this.press(event));
    this.box.addEventListener("blur", () => this.leave());
    this.popup.addEventListener("mousedown", (event) => event.preventDefault());
    this.list.addEventListener("click", ({ target }) => {
      const index = [...this.list.children].indexOf(target.closest("li"));
      if (index >= 0) this.pick(this.models[index]);
    });
    this.field.addEventListener("change", () => this.followField());
    this.field.form?.addEventListener("live-update", () => this.followField());
  }

  get isEdited() {
    return this.box.value !== this.chosen.label;
  }

  async press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      if (this.popup.hidden) await this.search();
      else this.activate(Math.min(Math.max(this.active + step, 0), this.models.length - 1));
    } else if (event.key === "Enter" && (this.isEdited || !this.popup.hidden)) {
      event.preventDefault();
      if (this.active < 0 && !this.box.value.trim()) return this.pick(null);
      if (this.active < 0) await this.search();
      if (this.active >= 0) this.pick(this.models[this.active]);
    } else if (event.key === "Tab" && this.isEdited && this.active >= 0) {
      this.pick(this.models[this.active]);
    } else if (event.key === "Escape") {
      this.close();
      this.showChosen();
    }
  }

  leave() {
    if (this.isEdited && !this.box.value.trim()) this.pick(null);
    this.close();
    this.showChosen();
  }

  async ask(name, value, signal) {
    const address = new URL(this.dataset.search, location.href);
    address.searchParams.set(name, value);
    const response = await fetch(address, { signal });
    if (!response.ok) throw new Error(response.statusText);
    return response.json();
  }

  async search() {
    this.cancelSearch();
    this.searching = new AbortController();
    const { signal } = this.searching;
    const words = this.isEdited ? this.box.value.trim() : "";
    try {
      const { models, more } = await this.ask("q", words, signal);
      if (!models.length) this.open([], this.dataset.none);
      else this.open(models, more ? this.dataset.more : "");
      if (words && models.length) this.activate(0);
    } catch {
      if (!signal.aborted) this.open([], this.dataset.failed);
    }
  }

  cancelSearch() {
    clearTimeout(this.timer);
    this.searching?.abort();
  }

  open(models, note) {
    this.models = models;
    this.list.replaceChildren();
    for (const { id, name, figures } of models) {
      const option = element("li", { id: `${this.list.id}_${id}`, role: "option" }, `${name} `);
      option.append(element("small", {}, figures));
      this.list.append(option);
    }
    this.note.textContent = note;
    this.status.textContent = models.length ? `${this.dataset.found} ${models.length}. ${note}` : note;
    this.popup.hidden = false;
    this.box.ariaExpanded = "true";
    this.activate(-1);
  }

  close() {
    this.cancelSearch();
    this.activate(-1);
    this.popup.hidden = true;
    this.box.ariaExpanded = "false";
  }

  activate(index) {
    this.active = index;
    const current = this.list.children[index];
    for (const option of this.list.children) option.ariaSelected = String(option === current);
    if (current) this.box.setAttribute("aria-activedescendant", current.id);
    else this.box.removeAttribute("aria-activedescendant");
    current?.scrollIntoView({ block: "nearest" });
  }

  remember(model) {
    this.chosen = model ? { id: String(model.id), label: `${model.name} · ${model.figures}` } : { id: "", label: "" };
    this.showChosen();
  }

  pick(model) {
    this.close();
    this.remember(model);
    if (this.field.value === this.chosen.id) return;
    this.field.value = this.chosen.id;
    for (const type of ["input", "change"]) this.field.dispatchEvent(new Event(type, { bubbles: true }));
  }

  showChosen() {
    this.box.value = this.chosen.label;
    this.box.placeholder = this.emptyLabel;
  }

  // A button of the page may have put another model's id in the field.
  async followField() {
    this.box.placeholder = this.emptyLabel;
    const id = this.field.value;
    if (id === this.chosen.id) return;
    const { models } = await this.ask("id", id);
    if (id === this.field.value) this.remember(models[0]);
  }
}

customElements.define("model-picker", ModelPicker);
