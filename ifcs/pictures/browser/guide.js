// A lesson: stops along the trace, some with a question whose answer is the trace's next event.
import { button, html, put } from "./dom.js";

export class Guide {
  constructor(lesson, player) {
    Object.assign(this, { lesson, player, at: 0, answers: new Map() });
    this.text = html("div", { class: "text", "aria-live": "polite" });
    this.place = html("span", { class: "hint" });
    this.back = button("Back", () => this.go(this.at - 1));
    this.next = button("Next", () => this.go(this.at + 1), { class: "primary" });
    this.element = html("div", { class: "guide" }, this.text, html("div", { class: "foot" }, this.back, this.place, this.next));
  }

  go(at) {
    this.at = at;
    const { step, question } = this.lesson.stops[at];
    this.render();
    this.player.seek(question && this.answers.has(at) ? question.step : step);
  }

  render() {
    const { stops } = this.lesson;
    const { text, question } = stops[this.at];
    put(this.text, html("p", {}, text), question && this.question(question));
    this.text.scrollTop = this.answers.has(this.at) ? this.text.scrollHeight : 0;
    put(this.place, `${this.at + 1} of ${stops.length}`);
    this.back.disabled = this.at === 0;
    this.next.disabled = this.at === stops.length - 1;
    put(this.next, question && !this.answers.has(this.at) ? "Skip" : "Next");
  }

  question({ prompt, choices, correct, explanation }) {
    const given = this.answers.get(this.at);
    const answer = (choice) => () => {
      this.answers.set(this.at, choice);
      this.go(this.at);
      this.next.focus();
    };
    const sign = (choice) => (given === undefined ? "" : choice === correct ? "✓ " : choice === given ? "✗ " : "");
    const buttons = choices.map((text, choice) =>
      button(sign(choice) + text, answer(choice), { disabled: given !== undefined, class: { "✓ ": "right", "✗ ": "wrong" }[sign(choice)] }),
    );
    return [
      html("p", {}, html("b", {}, prompt)),
      html("div", { class: "answers" }, buttons),
      given !== undefined && html("p", { class: "verdict" }, html("b", {}, given === correct ? "Right. " : "Not quite. "), explanation),
    ];
  }
}
