// @ts-check
// The panel in which a teacher keeps steps as stops, writes on them, and adds questions.
import { button, html, put, select } from "../core/dom.js";
import { download } from "../core/export_menu.js";
import { withStorage } from "../core/storage.js";

/**
 * @typedef {{ event: string, of?: string }} Moment
 * @typedef {{ ask: string, about?: Moment, prompt?: string, hint?: string, explanation?: string }} Question
 * @typedef {{ at?: Moment, text?: string, question?: Question }} Stop as its file holds it
 * @typedef {{ stop: Stop, step: number | null }} Entry with no step if it does not happen in this run
 * @typedef {{ ask: string, about?: Moment, title: string, first: number, last: number }} Offer
 */

const MILLISECONDS_BEFORE_SENDING = 1500;
// What was typed waits in the tab's storage until the server has it, so that a reload loses nothing.
const UNSENT = "ifcs-unsent-lesson";
const forgetUnsent = () => withStorage(() => sessionStorage.removeItem(UNSENT));

export class Writer {
  /** @type {Entry | undefined} */
  open;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  sending;
  awaited = 0;

  /** @param {any} player @param {any} data */
  constructor(player, data) {
    this.player = player;
    this.data = data;
    this.title = data.title;
    /** @type {Entry[]} */
    this.entries = structuredClone(data.stops);
    this.list = html("ol");
    this.status = html("p", { role: "status" });
    this.keep = button("Keep this step as a stop", () => this.add(), { class: "primary" });
    const title = this.field("input", "Title", this, "title", data.limits.title);
    const actions = [
      button("Try as a student", () => this.send("try")),
      button("Save file", () => this.send("save")),
      button("New", () => this.send("new"), { class: "quiet", title: "Start another. This one stays under Lessons." }),
    ];
    const foot = html("div", { class: "foot" }, actions);
    this.element = html("div", { class: "writer" }, title, this.list, this.status, this.keep, foot);
    this.render();
    const unsent = withStorage(() => JSON.parse(sessionStorage.getItem(UNSENT) ?? "null"));
    if (unsent?.name === data.name) {
      forgetUnsent();
      this.player.emit({ ...unsent, action: "restore", stamp: 0, revision: data.revision });
    }
  }

  get written() {
    return { title: this.title, stops: this.entries.map(({ stop }) => stop) };
  }

  hold() {
    withStorage(() => sessionStorage.setItem(UNSENT, JSON.stringify({ name: this.data.name, ...this.written })));
  }

  /** @param {{ reply?: { stamp: number, problem?: string, name?: string, text: string } }} data */
  update({ reply }) {
    if (!this.awaited || reply?.stamp !== this.awaited) return;
    this.awaited = 0;
    if (!this.sending) forgetUnsent();
    if (reply.problem) this.say(reply.problem, true);
    if (!reply.name) return;
    this.say(`Saved as ${reply.name}, with no name or attribute that the lesson does not use.`);
    download(reply.name, new Blob([reply.text], { type: "application/json" }));
  }

  /** @param {unknown} message @param {boolean} [isProblem] */
  say(message, isProblem = false) {
    put(this.status, message).className = isProblem ? "problem" : "hint";
  }

  /** @param {string} action */
  send(action) {
    clearTimeout(this.sending);
    this.sending = undefined;
    this.awaited = Math.random();
    this.hold();
    this.player.emit({ action, stamp: this.awaited, revision: this.data.revision, ...this.written });
  }

  add() {
    const { now } = this.player;
    const entry = { stop: { at: this.data.moments[now] }, step: now };
    this.open = entry;
    this.change(() => this.entries.push(entry));
    this.list.querySelector("textarea")?.focus();
  }

  /** @param {() => unknown} edit */
  change(edit) {
    edit();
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
    const { entries } = this;
    const empty = html("li", { class: "hint" }, "Play to a step that matters, and keep it. Then write a line on it.");
    put(this.list, entries.length ? entries.map((entry, at) => this.row(entry, at)) : empty);
    this.keep.disabled = entries.length >= this.data.limits.stops;
    const row = this.list.querySelector(".open");
    if (row) this.list.scrollTop = row.offsetTop + row.offsetHeight - this.list.clientHeight;
  }

  /** @param {Entry} entry @param {number} at */
  row(entry, at) {
    const { stop, step } = entry;
    const isOpen = entry === this.open;
    const told = step === null ? "Does not happen in this run" : this.player.data.trace.steps[step].text;
    const show = () => {
      this.open = isOpen && step === this.player.now ? undefined : entry;
      if (step !== null) this.player.seek(step);
      this.render();
    };
    const text = html("span", {}, (!isOpen && step !== null && stop.text) || told);
    const look = { class: step === null ? "stop problem" : "stop", title: told };
    const heading = button([html("b", {}, at + 1, stop.question && "?"), text], show, look);
    const line = html("div", {}, heading, this.tools(entry, at));
    return html("li", { class: isOpen && "open" }, line, isOpen && this.form(entry));
  }

  /** @param {Entry} entry @param {number} at */
  tools(entry, at) {
    const { entries } = this;
    /** @type {(sign: string, label: string, onclick: () => void, disabled?: boolean) => HTMLElement} */
    const tool = (sign, label, onclick, disabled) =>
      button(sign, onclick, { class: "quiet", "aria-label": label, title: label, disabled });
    const move = (/** @type {number} */ to) => () => this.change(() => entries.splice(to, 0, ...entries.splice(at, 1)));
    const remove = () => {
      this.change(() => entries.splice(at, 1));
      const undo = button("Undo", () => this.change(() => entries.splice(at, 0, entry)));
      this.say([`Stop ${at + 1} is removed. `, undo]);
    };
    return [
      tool("↑", `Move stop ${at + 1} up`, move(at - 1), at === 0),
      tool("↓", `Move stop ${at + 1} down`, move(at + 1), at === entries.length - 1),
      tool("✕", `Remove stop ${at + 1}`, remove),
    ];
  }

  /** @param {Entry} entry */
  form(entry) {
    const { stop, step } = entry;
    const { question } = stop;
    /** @type {{ offers: Offer[], moments: Moment[] }} */
    const { offers, moments } = this.data;
    const answered = offers.filter(({ first, last }) => step !== null && first <= step && step <= last);
    const offer = answered.find(({ ask, about }) => ask === question?.ask && about?.of === question.about?.of);
    const options = [[undefined, "No question"], ...answered.map((each) => [each, each.title])];
    const kept = question && !offer ? [[question, question.prompt || "The question as it is"]] : [];
    const place = (/** @type {number} */ to) => Object.assign(entry, { step: to, stop: { ...stop, at: moments[to] } });
    // The words of an earlier question would not fit the new one, so they go with it.
    const ask = (/** @type {Question | undefined} */ chosen) => {
      if (step !== null) place(step);
      entry.stop.question = chosen && { ask: chosen.ask, about: chosen.about };
    };
    const choose = (/** @type {Question | undefined} */ chosen) => this.change(() => ask(chosen));
    const moveHere = button("Move to this step", () => this.change(() => place(this.player.now)), { class: "quiet" });
    return [
      this.field("textarea", "What to say here", stop, "text"),
      html("div", {}, select("Question", [...options, ...kept], offer ?? question, choose), moveHere),
      question && this.field("input", "Your words for the question (optional)", question, "prompt"),
      question && this.field("input", "A hint (optional)", question, "hint"),
      question && this.field("input", "Why that is the answer (optional)", question, "explanation"),
    ];
  }

  destroy() {
    clearTimeout(this.sending);
    if (!this.sending) forgetUnsent();
  }
}
