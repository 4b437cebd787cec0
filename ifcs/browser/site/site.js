// @ts-check
// The explorer with no server: the editor and the player, around Python in a worker. The address holds the question.
import { button, html, put, select } from "../core/dom.js";
import { withTerms } from "../core/terms.js";
import { applyTheme } from "../core/theme.js";
import { Editor } from "../editor/editor.js";
import { Gallery } from "../editor/gallery.js";
import { Player } from "../player/player.js";
import { Python } from "./python.js";

/** @typedef {Record<string, string | undefined>} Asked the parameters of the address, less the player's place */
/** @typedef {{ sketch?: object, isDrawn?: boolean, lookup?: object }} Drawing see `Explorer.replies` in live.py */

const KEYS = ["graph", "motif", "target", "min_size", "min_level", "algorithm", "bound", "follow"];
const REMS_AROUND_PLAYER = 6.5;
const NEEDS_A_SERVER =
  "Opened as a file, this page plays only its first example and the lessons. For your own searches, run" +
  " “python -m http.server” in its folder, and open the address that it prints.";

export class Site {
  /** @type {any} */
  data;
  /** @type {any} what Python last said of the graph and the motif */
  view;
  /** @type {Asked} */
  asked = {};
  /** @type {{ start?: number, pace?: string }} where the next trace is to open */
  place = {};
  /** @type {HTMLElement[]} */
  roots = [];
  revision = 0;
  isDrawn = false;
  /** @type {Drawing | undefined} what was last sent, until the editor shows it */
  pending;
  /** @type {(() => void) | undefined} goes back to what was there before a file that cannot be read */
  undoFile;
  refusal = "";

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.python = new Python("", (reply) => this.hear(reply));
    this.choices = html("div", { class: "choices" });
    this.about = html("p", { class: "hint" });
    this.question = html("p");
    this.loading = html("span", { class: "hint" }, "Python is loading, for searches of your own");
    this.message = html("span", { role: "status" });
    this.progress = html("progress", { "aria-label": "Progress" });
    this.cancel = button("Cancel", () => this.giveUp());
    this.toggle = button("Draw a motif", () => this.showDrawer(this.drawer.hidden), { class: "primary" });
    const onchange = () =>
      this.ask({ motif: this.text.value, target: undefined }, { sketch: this.view?.editor.sketch });
    this.text = html("input", { "aria-label": "Motif text", spellcheck: "false", onchange });
    this.drawer = html("section", { class: "drawer", "aria-label": "Motif", "data-own-keys": "" });
    this.stage = html("div", { class: "stage" });
  }

  /** @param {any} data */
  update(data) {
    if (!this.data) this.build(data);
    for (const root of this.roots) applyTheme(root);
    if (this.player.data) this.player.update(this.player.data);
  }

  /** @param {any} data */
  build(data) {
    this.data = data;
    this.python.address = data.worker;
    const [board, cards] = [html("div"), html("div", { class: "presets" })];
    this.editor = this.mount(Editor, "editor", board, (drawn) => this.ask({}, { ...drawn, isDrawn: true }));
    this.gallery = this.mount(Gallery, "gallery", cards, ({ card }) => {
      const { motif, sketch } = this.view.gallery.presets[card];
      this.ask({ motif, target: sketch.target }, { sketch });
    });
    this.player = this.mount(Player, "player", this.stage, () => {});
    const picker = html("input", { type: "file", hidden: "", onchange: () => this.open(picker.files[0], picker) });
    const title = `Open or drop in a list of edges, of ${data.own.limit}. It never leaves this browser.`;
    const opener = button("Open a file", () => picker.click(), { title });
    const links = [opener, html("a", { href: data.contents }, "Lessons")];
    const aside = html("div", {}, this.about, cards, html("p", { class: "hint" }, title));
    put(this.drawer, html("div", {}, board, this.text), aside, this.question);
    const bar = html("header", {}, html("h1", {}, "IFCS Explorer"), this.toggle, this.choices, links, picker);
    const status = html("p", { class: "status" }, this.message, this.loading, this.progress, this.cancel);
    put(this.root, bar, this.drawer, status, this.stage);
    this.showDrawer(false);
    addEventListener("popstate", () => this.readAddress());
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.open(event.dataTransfer.files[0], picker);
    });
    if (location.protocol !== "file:") this.python.restart();
    this.readAddress();
  }

  /**
   * Each part has styles of its own, as in the app.
   * @param {any} Part
   * @param {string} kind
   * @param {HTMLElement} host
   * @param {(event: any) => void} emit
   */
  mount(Part, kind, host, emit) {
    const root = html("div", { class: `ifcs ${kind}` });
    host.attachShadow({ mode: "open" }).append(html("style", {}, this.data.styles[kind]), root);
    this.roots.push(root);
    return new Part(root, emit);
  }

  /** @param {boolean} isOpen */
  showDrawer(isOpen) {
    this.drawer.hidden = !isOpen;
    put(this.toggle, isOpen ? "Hide the motif" : "Draw a motif");
  }

  readAddress() {
    const address = new URLSearchParams(location.search);
    const linked = Object.fromEntries(KEYS.map((key) => [key, address.get(key) ?? undefined]));
    const pace = ["Overview", "Fine"].find((each) => each.toLowerCase() === address.get("pace")) ?? "Coarse";
    this.place = { start: Math.max(Math.floor(Number(address.get("step")) || 1) - 1, 0), pace };
    this.ask({ ...linked, ...history.state, graph: linked.graph ?? this.data.first.graph }, {}, false);
  }

  /**
   * @param {Asked} changes
   * @param {Drawing} [drawing] by default, as it is now
   */
  ask(changes, drawing = this.drawing(), isNew = true) {
    const { graph } = this.asked;
    const before = JSON.stringify(this.asked);
    const isOtherKind = "motif" in changes || "graph" in changes;
    const kept = "graph" in changes ? { algorithm: this.asked.algorithm, bound: this.asked.bound } : this.asked;
    this.asked = { ...kept, ...(isOtherKind && { follow: undefined }), ...changes };
    if (graph !== this.asked.graph) this.drawer.inert = true;
    this.isDrawn = Boolean(drawing.isDrawn);
    this.pending = drawing;
    const isChanged = isNew && before !== JSON.stringify(this.asked);
    if (isChanged) this.place = {};
    this.writeAddress(isChanged);
    this.showChoices();
    const { graph: first, replies } = this.data.first;
    const { motif, editor } = replies[0].view;
    const usual = { graph: first, motif, target: editor.sketch.target };
    for (const option of this.data.options) Object.assign(usual, { [option.key]: option.usual });
    const isFirst = Object.entries(this.asked).every(([key, value]) => !value || value === Object(usual)[key]);
    if (isFirst && !this.isDrawn && !this.python.isLoaded) {
      this.python.waiting = undefined;
      for (const reply of replies) this.hear(reply);
    } else if (location.protocol === "file:") this.hear({ problem: NEEDS_A_SERVER });
    else {
      this.python.ask({ asked: this.asked, ...drawing });
      this.say("Searching…", "waiting");
    }
  }

  drawing() {
    return this.pending ?? { sketch: this.editor.drawing.sketch, isDrawn: true };
  }

  /**
   * A server logs the addresses that it is asked for, so nothing of a visitor's own file goes into one.
   * @param {boolean} isNew
   */
  writeAddress(isNew) {
    const { graph } = this.asked;
    const { start, pace } = this.place;
    const linked = { pace: pace === "Coarse" ? undefined : pace?.toLowerCase(), step: start ? String(start + 1) : "" };
    const pairs = Object.entries({ ...(graph === this.data.own.key ? { graph } : this.asked), ...linked });
    const search = new URLSearchParams(/** @type {string[][]} */ (pairs.filter(([, value]) => value)));
    history[isNew ? "pushState" : "replaceState"](this.asked, "", `?${search}`);
  }

  /** @param {any} reply */
  hear(reply) {
    if (reply.loaded) this.progress.value = reply.loaded;
    if (reply.stage) this.say(`Searching: ${reply.stage}…`, "waiting");
    if (reply.view) this.showView(reply.view);
    if (reply.trace) this.play(reply);
    if (reply.isOfFile) {
      this.refusal = reply.problem;
      this.undoFile?.();
    } else if (reply.problem) this.say(reply.problem, "problem");
    if (reply.failed) this.say(`Python stopped in this page: ${reply.failed}. Any change starts it again.`, "problem");
    this.showWork();
  }

  /** @param {any} view */
  showView(view) {
    const kindOf = (/** @type {any} */ { sketch }) =>
      sketch.vertices.find((/** @type {any} */ { name }) => name === sketch.target)?.type;
    const changes = { motif: view.motif, target: view.editor.sketch.target ?? undefined };
    const isRedrawn = this.isDrawn && (changes.motif !== this.asked.motif || changes.target !== this.asked.target);
    const losesFollowed = isRedrawn && this.asked.follow && kindOf(view.editor) !== kindOf(this.view.editor);
    const key = JSON.stringify([this.asked.graph, view.editor.schema]);
    Object.assign(this, { view, pending: undefined }, isRedrawn && { place: {} });
    this.revision += this.isDrawn ? 0 : 1;
    this.editor.update({ ...view.editor, key, revision: this.revision });
    this.gallery.update({ ...view.gallery, key });
    this.text.value = view.motif;
    this.drawer.inert = false;
    put(this.about, view.about);
    Object.assign(this.asked, changes);
    this.writeAddress(isRedrawn);
    this.showChoices();
    if (losesFollowed) this.ask({ follow: undefined }, undefined, false);
  }

  /** @param {{ trace: object, question: string, answer: string }} played */
  play({ trace, question, answer }) {
    const onPlace = (/** @type {number} */ start, /** @type {string} */ pace) => {
      if (this.root.dataset.state !== "played") return;
      this.place = { start, pace };
      this.writeAddress(false);
    };
    const { start, pace } = this.place;
    this.say(location.protocol === "file:" ? NEEDS_A_SERVER : withTerms(answer), "played");
    put(this.question, withTerms(question));
    this.player.update({ trace, start, pace, onPlace, page: this.data.page, reserve: REMS_AROUND_PLAYER });
    if (start !== undefined) this.player.seek(Math.min(start, this.player.timeline.last));
  }

  showChoices() {
    const { asked, data } = this;
    /** @type {(key: string, title: string, choices: string[][], value?: string) => HTMLElement} */
    const list = (key, title, choices, value = "") => {
      const all = choices.some(([each]) => each === value) ? choices : [...choices, [value, value]];
      const onchange = (/** @type {string} */ chosen) => this.ask({ [key]: chosen }, key === "graph" ? {} : undefined);
      return select(title, all, value, onchange);
    };
    /** @type {(option: any) => [string, HTMLElement]} */
    const control = ({ key, title, usual, choices }) => {
      const value = asked[key] && asked[key] !== "auto" ? asked[key] : usual;
      const onchange = () => this.ask({ [key]: number.value });
      const number = html("input", { type: "number", min: 1, value, "aria-label": title, onchange });
      return [title, choices ? list(key, title, choices, value) : number];
    };
    const own = this.python.file ? [[data.own.key, this.python.file.name]] : [];
    const controls = [
      ["Graph", list("graph", "Graph", [...data.graphs, ...own], asked.graph)],
      ...data.options.map(control),
      ["Follow", list("follow", "Follow", this.view?.follows ?? [], asked.follow)],
    ];
    const focused = [...this.choices.querySelectorAll("select, input")].indexOf(document.activeElement);
    const labels = controls.map(([title, field]) => html("label", {}, html("span", { class: "hint" }, title), field));
    put(this.choices, labels);
    controls[focused]?.[1].focus();
  }

  /**
   * @param {File | undefined} file
   * @param {HTMLInputElement} picker which is emptied, so that the same file can be opened again
   */
  async open(file, picker) {
    if (!file) return;
    const bytes = new Uint8Array(await file.slice(0, this.data.own.mostBytes + 1).arrayBuffer());
    picker.value = "";
    const [{ asked, place }, drawing, before] = [this, this.drawing(), this.python.file];
    this.undoFile = () => {
      this.python.file = before;
      Object.assign(this, { asked, place });
      this.ask({}, drawing, false);
    };
    this.python.file = { name: file.name, bytes };
    this.showDrawer(true);
    this.ask({ graph: this.data.own.key }, {});
  }

  giveUp() {
    this.python.restart();
    this.say("Cancelled. A smaller motif is quicker, and so is FVA-L.", "problem");
  }

  /** @param {string | HTMLElement} message @param {"played" | "waiting" | "problem"} state */
  say(message, state) {
    put(this.message, this.refusal || message).className = this.refusal || state === "problem" ? "problem" : "";
    if (state !== "waiting") this.refusal = "";
    this.root.dataset.state = state;
    this.stage.inert = state !== "played";
    if (this.stage.inert) this.player.pause();
    if (state === "problem") put(this.question);
    this.showWork();
  }

  showWork() {
    const { worker, isLoaded } = this.python;
    const isSearching = isLoaded && this.root.dataset.state === "waiting";
    this.loading.hidden = !worker || isLoaded;
    this.progress.hidden = !isSearching && this.loading.hidden;
    this.cancel.hidden = !isSearching;
    if (isLoaded) this.progress.removeAttribute("value");
  }
}
