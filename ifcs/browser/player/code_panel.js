// The pseudocode, with the current line lit and kept in view.
import { html } from "../core/dom.js";

export class CodePanel {
  constructor({ trace }) {
    this.steps = trace.steps;
    this.lines = new Map(trace.code.map(({ name, text, indent }) => [name, html("li", { style: `--indent:${indent}` }, text)]));
    this.element = html("ol", { class: "code", tabindex: 0, "aria-label": "Pseudocode" }, [...this.lines.values()]);
  }

  show(now) {
    if (this.lit === this.lines.get(this.steps[now].line) && !this.wasHidden) return;
    this.wasHidden = this.element.hidden;
    this.lit?.removeAttribute("aria-current");
    this.lit = this.lines.get(this.steps[now].line);
    this.lit.setAttribute("aria-current", "step");
    const { element, lit } = this;
    const top = lit.offsetTop - element.scrollTop;
    if (top < 0 || top + lit.offsetHeight > element.clientHeight) {
      const lines = [...this.lines.values()];
      element.scrollTop = lines[Math.max(lines.indexOf(lit) - 3, 0)].offsetTop;
    }
  }
}
