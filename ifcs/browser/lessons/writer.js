// @ts-check
// The panel in which a teacher keeps steps as stops, writes on them, and adds questions.
import { button, html, put, select } from "../core/dom.js";
import { download } from "../core/export_menu.js";
import { Draft } from "./draft.js";

/** @typedef {import("./draft.js").Entry} Entry */

const MILLISECONDS_BEFORE_SENDING = 1500;
const UNSENT = "ifcs-unsent-lesson";

/**
 * What was typed waits in the tab's storage until the server has it, so that a reload loses nothing.
 * @template T
 * @param {(storage: Storage) => T} use
 */
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return undefined; // storage is switched off
  }
}

export class Writer {
  /** @type {Entry | undefined} */
  open;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  sending;
  awaited = 0;

  /**
   * @param {any} player
   * @param {any} data
   */
  constructor(player, data) {
    this.player = player;
    this.data = data;
    this.draft = new Draft(data);
    this.list = html("ol");
    this.status = html("p", { role: "status" });
    this.keep = button("Keep this step as a stop", () => this.add(), { class: "primary" });
    const title = this.field("input", "Title", this.draft, "title", data.limits.title);
    const actions = [
      button("Try as a student", () => this.send("try")),
      button("Save file", () => this.send("save")),
      button("New", () => this.send("new"), { class: "quiet", title: "Start another. This one stays under Lessons." }),
    ];
    const foot = html("div", { class: "foot" }, actions);
    this.element = html("div", { class: "writer" }, title, this.list, this.status, this.keep, foot);
    this.render();
    const unsent = withStorage((storage) => JSON.parse(storage.getItem(UNSENT) ?? "null"));
    if (unsent?.name === data.name) {
      withStorage((storage) => storage.removeItem(UNSENT));
      this.player.emit({ ...unsent, action: "restore", stamp: 0, revision: data.revision });
    }
  }

  hold() {
    withStorage((storage) => storage.setItem(UNSENT, JSON.stringify({ name: this.data.name, ...this.draft.written })));
  }

  /** @param {{ reply?: { stamp: number, problem?: string, name?: string, text: string } }} data */
  update({ reply }) {
    if (!this.awaited || reply?.stamp !== this.awaited) return;
    this.awaited = 0;
    if (!this.sending) withStorage((storage) => storage.removeItem(UNSENT));
    if (reply.problem) this.say(reply.problem, true);
    if (!reply.name) return;
    this.say(`Saved as ${reply.name}, with no name or attribute that the lesson does not use.`);
    download(reply.name, new Blob([reply.text], { type: "application/json" }));
  }

  /**
   * @param {unknown} message
   * @param {boolean} [isProblem]
   */
  say(message, isProblem = false) {
    put(this.status, message).className = isProblem ? "problem" : "hint";
  }

  /** @param {string} action */
  send(action) {
    clearTimeout(this.sending);
    this.sending = undefined;
    this.awaited = Math.random();
    this.hold();
    this.player.emit({ action, stamp: this.awaited, revision: this.data.revision, ...this.draft.written });
  }

  add() {
    this.open = this.draft.add(this.player.now);
    this.changed();
    this.list.querySelector("textarea")?.focus();
  }

  changed() {
    this.say("");
    this.render();
    this.send("keep");
  }

  /**
   * Typing is sent when it pauses or the field is left, and redraws nothing.
   * @param {string} tag
   * @param {string} label
   * @param {any} owner
   * @param {string} name
   * @param {number} [maxlength]
   */
  field(tag, label, owner, name, maxlength = this.data.limits.text) {
    const oninput = () => {
      owner[name] = element.value.toWellFormed();
      this.hold();
      clearTimeout(this.sending);
      this.sending = setTimeout(() => this.send("keep"), MILLISECONDS_BEFORE_SENDING);
    };
    const onblur = () => this.sending && this.send("keep");
    const element = html(tag, { "aria-label": label, placeholder: label, maxlength, rows: 2, oninput, onblur });
    element.value = owner[name] ?? "";
    return element;
  }

  render() {
    const { entries } = this.draft;
    const empty = html("li", { class: "hint" }, "Play to a step that matters, and keep it. Then write a line on it.");
    put(this.list, entries.length ? entries.map((entry, at) => this.row(entry, at)) : empty);
    this.keep.disabled = entries.length >= this.data.limits.stops;
    const row = this.list.querySelector(".open");
    if (row) this.list.scrollTop = row.offsetTop + row.offsetHeight - this.list.clientHeight;
  }

  /**
   * @param {Entry} entry
   * @param {number} at
   */
  row(entry, at) {
    const { stop, step } = entry;
    const isOpen = entry === this.open;
    const told = step === null ? "Does not happen in this run" : this.player.data.trace.steps[step].text;
    const show = () => {
      this.open = isOpen && step === this.player.now ? undefined : entry;
      if (step !== null) this.player.seek(step);
      this.render();
    };
    const label = [
      html("b", {}, at + 1, stop.question && "?"),
      html("span", {}, (!isOpen && step !== null && stop.text) || told),
    ];
    const heading = button(label, show, { class: step === null ? "stop problem" : "stop", title: told });
    return html(
      "li",
      { class: isOpen && "open" },
      html("div", {}, heading, this.tools(entry, at)),
      isOpen && this.form(entry),
    );
  }

  /**
   * @param {Entry} entry
   * @param {number} at
   */
  tools(entry, at) {
    /** @type {(sign: string, label: string, change: () => void, disabled?: boolean) => HTMLElement} */
    const tool = (sign, label, change, disabled) =>
      button(sign, change, { class: "quiet", "aria-label": label, title: label, disabled });
    const move = (/** @type {number} */ way) => () => {
      this.draft.move(entry, way);
      this.changed();
    };
    const remove = () => {
      const putBack = this.draft.remove(entry);
      const undo = () => {
        putBack();
        this.changed();
      };
      this.changed();
      this.say([`Stop ${at + 1} is removed. `, button("Undo", undo)]);
    };
    return [
      tool("↑", `Move stop ${at + 1} up`, move(-1), at === 0),
      tool("↓", `Move stop ${at + 1} down`, move(1), at === this.draft.entries.length - 1),
      tool("✕", `Remove stop ${at + 1}`, remove),
    ];
  }

  /** @param {Entry} entry */
  form(entry) {
    const { draft } = this;
    const { question } = entry.stop;
    const taken = draft.offerTaken(entry) ?? question;
    /** @type {[object | undefined, string][]} */
    const options = [
      [undefined, "No question"],
      ...draft.offersAt(entry).map((offer) => /** @type {[object, string]} */ ([offer, offer.title])),
    ];
    if (question && taken === question) options.push([question, question.prompt || "The question as it is"]);
    const questions = select("Question", options, taken, (/** @type {any} */ offer) => {
      draft.ask(entry, offer);
      this.changed();
    });
    const moveHere = () => {
      draft.place(entry, this.player.now);
      this.changed();
    };
    return [
      this.field("textarea", "What to say here", entry.stop, "text"),
      html("div", {}, questions, button("Move to this step", moveHere, { class: "quiet" })),
      question && this.field("input", "Your words for the question (optional)", question, "prompt"),
      question && this.field("input", "A hint (optional)", question, "hint"),
      question && this.field("input", "Why that is the answer (optional)", question, "explanation"),
    ];
  }

  destroy() {
    clearTimeout(this.sending);
    if (!this.sending) withStorage((storage) => storage.removeItem(UNSENT));
  }
}
