// How many candidates each finished stage has left, and at the end the work that it all took.
import { html, put } from "../core/dom.js";

export class FunnelPanel {
  constructor(timeline) {
    this.timeline = timeline;
    this.element = html("div", { class: "funnel" });
  }

  show(now) {
    const { stages, steps, work } = this.timeline.trace;
    const current = steps[now].stage;
    const rows = stages.slice(0, -1).map(({ heading, left }, at) => {
      const isDone = at < current || at === 0;
      const bar = html("div", { class: "bar", style: `width:${isDone ? (100 * left) / stages[0].left : 0}%` });
      const figure = isDone ? left.toLocaleString("en") : at === current ? "…" : "";
      return html("div", { class: at === current ? "row current" : "row" }, html("span", {}, heading), html("div", {}, bar), html("b", {}, figure));
    });
    const total = stages[current].name === "answer" && `In all: ${work.map(([name, value]) => `${value} ${name}`).join(", ")}.`;
    put(this.element, html("p", { class: "hint" }, "Candidates left after each stage"), rows, html("p", {}, total));
  }
}
