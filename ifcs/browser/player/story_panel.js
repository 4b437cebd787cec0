// All that has happened to one vertex so far, each line a link to its step.
import { button, html, put, select } from "../core/dom.js";

const MOST_LINES = 80;

export class StoryPanel {
  constructor(timeline, player) {
    Object.assign(this, { timeline, player });
    this.options = [[undefined, "Choose a vertex…"], ...[...timeline.nodes.values()].map(({ id, label }) => [id, label])];
    this.chooser = select("Vertex", this.options, undefined, (vertex) => player.pick(vertex));
    this.fall = html("span");
    this.lines = html("ol");
    this.element = html("div", { class: "story" }, html("div", { class: "foot" }, this.chooser, this.fall), this.lines);
  }

  show(now) {
    const { timeline, player } = this;
    const vertex = player.picked;
    this.chooser.selectedIndex = this.options.findIndex(([id]) => id === vertex);
    const fall = vertex === undefined ? undefined : timeline.fallOf(vertex);
    put(this.fall, fall && button(`Go to where it is ${fall.verb}`, () => player.seek(fall.step)));
    const story = vertex === undefined ? [] : timeline.storyOf(vertex).filter((step) => step <= now);
    const lines = story.slice(-MOST_LINES).reverse().map((step) =>
      html("li", {}, button([html("span", { class: "hint" }, step + 1), timeline.trace.steps[step].text], () => player.seek(step))),
    );
    const nothing = vertex === undefined ? "Click any vertex for its story." : `Nothing has happened to ${timeline.label(vertex)} yet.`;
    put(this.lines, lines.length ? lines : html("li", { class: "hint" }, nothing));
  }
}
