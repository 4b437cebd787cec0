// A lesson: stops, some with a question. A wrong answer gets a hint and a second try.
// Its host shows each stop's picture, through `showStop(stop, attempt)`.
import { setLinkStep } from "../core/address.js";
import { Attempt } from "./attempt.js";
import { button, clamp, html, put } from "../core/dom.js";
import { mentionedIn } from "./mentions.js";
import { keepProgress, progressIn } from "./progress.js";
import { withTerms } from "../core/terms.js";

export class Guide {
  constructor(lesson, host) {
    const { at, attempts } = progressIn(lesson.key, host.data.linksSteps);
    Object.assign(this, { lesson, host, at });
    this.attempts = lesson.stops.map(({ question }, stop) => question && new Attempt(question, attempts[stop]));
    this.text = html("div", { class: "text", "aria-live": "polite", tabindex: 0, role: "group", "aria-label": "Lesson text" });
    this.place = html("span", { class: "hint" });
    this.back = button("Back", () => this.move(-1));
    this.again = button("Start again", () => this.startAgain(), { class: "quiet" });
    this.next = button("Next", () => this.move(1), { class: "primary" });
    this.element = html("div", { class: "guide" }, this.text, html("div", { class: "foot" }, this.back, this.place, this.again, this.next));
  }

  get attempt() {
    return this.attempts[this.at];
  }

  go(at) {
    this.at = clamp(at, 0, this.lesson.stops.length - 1);
    this.render();
    this.host.showStop(this.lesson.stops[this.at], this.attempt);
    if (this.host.data.linksSteps) setLinkStep(this.at);
    keepProgress(this.lesson.key, { at: this.at, attempts: this.attempts.map((attempt) => attempt?.saved) });
  }

  startAgain() {
    this.attempts = this.lesson.stops.map(({ question }) => question && new Attempt(question));
    this.go(0);
  }

  mentioned(nodes) {
    const { text, question } = this.lesson.stops[this.at];
    const verdict = this.attempt?.isOver ? question.explanation : this.attempt?.slip?.text;
    return mentionedIn([text, question?.prompt, ...(question?.choices ?? []), verdict].join(" "), nodes);
  }

  // Forward from an open question gives its answer first, so that a clicker skips nothing.
  move(way) {
    if (way > 0 && this.attempt && !this.attempt.isOver) this.act((attempt) => attempt.giveUp());
    else if (way > 0 && this.at === this.lesson.stops.length - 1) this.goOn();
    else this.go(this.at + way);
  }

  goOn() {
    const { next } = this.host.data;
    if (next?.href) location.assign(next.href);
    else if (next) this.host.emit(next.event);
  }

  toggle(vertex) {
    if (this.attempt?.question.vertices?.includes(vertex) && !this.attempt.isOver) this.act((attempt) => attempt.toggle(vertex));
  }

  act(change) {
    const focused = [...this.text.querySelectorAll("button")].indexOf(this.text.getRootNode().activeElement);
    change(this.attempt);
    this.go(this.at);
    const again = this.text.querySelectorAll("button")[focused];
    if (focused >= 0) (this.attempt.isOver ? this.next : again.disabled ? this.text.querySelector("button:enabled") : again).focus();
  }

  render() {
    const { stops, isScored } = this.lesson;
    const [{ text, sums, summary }, { attempt }, { next }] = [stops[this.at], this, this.host.data];
    const isLast = this.at === stops.length - 1;
    const asked = this.attempts.filter(Boolean);
    const score = isLast && isScored && asked.length > 0 && attempt?.isOver !== false && `Your score: ${asked.filter((each) => each.isRightAtOnce).length} of ${asked.length} at the first try.`;
    put(
      this.text,
      score && html("p", { class: "score" }, html("b", {}, score)),
      text && html("p", { class: "line" }, withTerms(text)),
      sums?.map((row) => this.sum(row)),
      summary && html("ul", {}, summary.map((line) => html("li", {}, withTerms(line)))),
      attempt && this.question(attempt),
    );
    this.text.scrollTop = attempt?.tries ? this.text.scrollHeight : 0;
    put(this.place, `${this.at + 1} of ${stops.length}`);
    this.back.disabled = this.at === 0;
    this.again.hidden = !(isLast && (this.at > 0 || asked.some((each) => each.isOver)));
    this.next.disabled = isLast && !next;
    put(this.next, attempt && !attempt.isOver ? "Show the answer" : isLast && next ? next.title : "Next");
    this.next.classList.toggle("primary", !attempt || attempt.isOver);
  }

  // Numbers as chips. Those that stand in for unknown levels are dashed.
  sum({ known, filled, result }) {
    const chips = (numbers, name) => numbers.map((number) => html("span", { class: name }, number));
    return html("p", { class: "sum" }, chips(known, "known"), chips(filled, "filled"), result);
  }

  question(attempt) {
    const { prompt, choices, vertices, hint, explanation } = attempt.question;
    const options = choices.map((text, at) => {
      const value = vertices ? vertices[at] : at;
      const verdict = attempt.verdictOn(value);
      const choose = () => this.act((each) => (vertices ? each.toggle(value) : each.answer([value])));
      const state = { class: verdict, disabled: attempt.isOver || Boolean(verdict), "aria-pressed": vertices && String(attempt.picked.includes(value)) };
      return button(({ right: "✓ ", wrong: "✗ " }[verdict] ?? "") + text, choose, state);
    });
    const check = vertices && !attempt.isOver && button("Check", () => this.act((each) => each.answer(each.picked)), { class: "primary", disabled: !attempt.picked.length });
    const told = attempt.isOver ? [attempt.isRight ? "Right. " : attempt.tries ? "Not quite. " : "", explanation] : ["Not quite. ", `${attempt.slip?.text ?? hint} Try again.`];
    return [
      html("p", {}, html("b", {}, prompt)),
      html("div", { class: "answers" }, options, check),
      (attempt.tries > 0 || attempt.isOver) && html("p", { class: "verdict" }, html("b", {}, told[0]), told[1]),
    ];
  }
}
