// A community's bounds against the best score, with their arithmetic, and its Lorenz curve.
import { boxOf, button, html, put, shorten } from "../core/dom.js";
import { boundsChart, levelsChart, lorenzChart } from "./score_charts.js";

const MOST_BARS = 40;

export class ScoresPanel {
  constructor(timeline) {
    this.timeline = timeline;
    this.choices = html("div", { class: "choices" });
    this.charts = [html("div", { class: "picture" }), html("div", { class: "picture" })];
    this.sums = html("div", { class: "sums", tabindex: 0, role: "group", "aria-label": "Arithmetic" });
    this.element = html("div", { class: "scores" }, this.choices, html("div", { class: "sides" }, this.charts), this.sums);
  }

  show(now, chosen) {
    const { groups, bound } = this.timeline.trace;
    const begun = groups.filter(({ started }) => started <= now);
    const winner = this.timeline.stageAt(now).name === "answer" ? begun.findLast((each) => each.isBest) : undefined;
    const group = chosen ?? winner ?? begun.at(-1);
    put(this.choices, begun.slice(-30).map((each) => this.choice(each, now, each === group)));
    this.choices.scrollLeft = this.choices.querySelector('[aria-pressed="true"]')?.offsetLeft - 40;
    const hasNoLevels = group && !group.points.length && !group.bars;
    this.charts[1].hidden = !group || hasNoLevels;
    if (!group) return this.showLevelsSoFar(now);
    const isOver = group.ended <= now;
    const point = group.points.findLast(({ step }) => step <= now);
    const line = (name, title) =>
      html("div", { class: name, title: `Each unknown level is taken as ${point[name].filler}` }, html("b", {}, title), ` ${point[name].sum}`);
    const showsBounds = point && !(isOver && group.outcome === "scored");
    put(this.sums, showsBounds && [line("paper", "● Paper's bound"), line("tight", "■ Tight bound")], isOver && html("div", {}, group.sum));
    if (hasNoLevels) return put(this.charts[0], html("p", { class: "hint" }, "No bound or score is worked out for these members."));
    const [first, second] = this.charts.map(boxOf);
    put(this.charts[0], group.bars && !group.points.length ? levelsChart(first, group.bars) : boundsChart(first, group, now, bound));
    put(this.charts[1], lorenzChart(second, isOver ? group.lorenz : point?.lorenz, isOver && group.outcome === "scored" ? "Lorenz curve" : "Lorenz, known levels"));
  }

  showLevelsSoFar(now) {
    const { timeline } = this;
    const known = Object.entries(timeline.trace.levels).filter(([, [stamp]]) => stamp <= now);
    const bars = known.map(([vertex, [, text]]) => [timeline.label(Number(vertex)), Number(text.replaceAll(",", "")), text]);
    const highest = bars.sort((a, b) => b[1] - a[1]).slice(0, MOST_BARS);
    const soFar = `${known.length ? "The levels counted so far" : "No level is counted yet"}${timeline.trace.isWhole ? "" : ", of those drawn"}. Scores follow, a community at a time.`;
    put(this.sums, html("p", { class: "hint" }, timeline.trace.groups.length ? soFar : "Whoever would have a score here is deleted first."));
    put(this.charts[0], highest.length > 0 && levelsChart(boxOf(this.charts[0]), highest.map(([label, level, text]) => [label, level / highest[0][1], text])));
  }

  choice(group, now, isShown) {
    const text = group.ended <= now ? [shorten(group.name, 26), html("b", {}, group.verdict)] : `growing from ${shorten(group.seed, 20)}`;
    return button(text, () => this.show(now, group), { "aria-pressed": String(isShown) });
  }
}
