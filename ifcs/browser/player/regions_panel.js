// One target's region after the forward pass and after the backward pass, side by side, a column for each role.
import { boxOf, clamp, html, put, select, shorten, svg } from "../core/dom.js";
import { arrow } from "../core/geometry.js";
import { edgeSvg, styleOf, vertexSvg } from "../core/sketch_svg.js";
import { inSlots } from "./shortlist.js";

const MOST_IN_COLUMN = 9;

export class RegionsPanel {
  constructor(timeline) {
    this.timeline = timeline;
    const { regions, motif } = timeline.trace;
    this.columns = motif.vertices.toSorted((a, b) => a.x - b.x || a.y - b.y);
    const targets = [...new Set(regions.map((region) => region.target))].map((target) => [target, timeline.label(target)]);
    const chooser = select("Region around", [[undefined, "The current target"], ...targets], undefined, (target) => {
      this.chosen = target;
      this.show(this.now);
    });
    this.summary = html("span", { class: "summary" });
    this.sides = ["forward", "backward"].map((pass) => ({ pass, title: html("div", { class: "hint" }), picture: html("div", { class: "picture" }) }));
    const sides = html("div", { class: "sides" }, this.sides.map(({ title, picture }) => html("div", {}, title, picture)));
    const why = timeline.explores ? "No region is gathered: whoever would have one here is deleted first." : "This run explores no region. Baseline searches the whole graph around each target.";
    const none = html("p", { class: "hint" }, why);
    this.element = html("div", { class: "regions" }, targets.length ? [sides, html("div", { class: "foot" }, this.summary, chooser)] : none);
  }

  // A chosen target is shown finished. The current one is shown as far as it has got.
  show(now) {
    this.now = now;
    const { timeline } = this;
    const { regions, steps } = timeline.trace;
    if (!regions.length) return;
    const target = this.chosen ?? (regions[steps[now].region] ?? regions.findLast((region) => region.opened <= now) ?? regions[0]).target;
    const until = this.chosen === undefined ? now : timeline.last;
    const [forward, backward] = ["forward", "backward"].map((pass) => regions.find((region) => region.target === target && region.pass === pass));
    const isDeleted = timeline.stateOf(target, until) === "deleted";
    const boxes = this.sides.map(({ picture }) => boxOf(picture));
    [forward, backward].forEach((region, at) => {
      const { pass, title, picture } = this.sides[at];
      put(title, `${pass === "forward" ? "Forward" : "Backward"} around ${timeline.label(target)}`);
      const waiting = html("p", { class: "hint" }, isDeleted ? "Deleted before this pass" : "Not reached yet");
      put(picture, region?.opened <= until ? this.diagram(boxes[at], region, forward ?? region, backward ?? region, until) : waiting);
    });
    const removed = backward?.opened <= until ? timeline.regionAt(backward, until).candidates.filter(({ gone }) => gone) : undefined;
    const names = removed?.toSorted((a, b) => (b.dropped === now) - (a.dropped === now)).map(({ vertex, role }) => `${timeline.label(vertex)} from ${role}`).join(", ");
    put(this.summary, removed && `${timeline.trace.isWhole ? "Backward" : "Of those drawn, backward"} removed ${names || "nothing"}`);
    this.summary.title = this.summary.textContent;
  }

  // Places come from the whole forward pass, so a vertex is at the same spot on both sides and at every step.
  diagram({ width, height: full, em }, region, whole, last, now) {
    const { motif, motifTypes, steps } = this.timeline.trace;
    const { candidates, edges } = this.timeline.regionAt(region, now);
    const survives = ({ role, vertex }) => last.candidates.some((each) => each.role === role && each.vertex === vertex && each.dropped === undefined);
    const byRole = this.columns.map(({ name }) => whole.candidates.filter(({ role }) => role === name).map((entry) => ({ vertex: entry.vertex, gone: !survives(entry) })));
    const hasNames = whole.candidates.some(({ vertex }) => this.timeline.label(vertex).length > 3);
    const height = hasNames ? full - em * 0.6 : full;
    const [columnWidth, top] = [width / this.columns.length, em * 1.3];
    const rows = Math.min(Math.max(...byRole.map((column) => column.length)), hasNames ? clamp(Math.floor((height - top) / (em * 1.8)), 1, MOST_IN_COLUMN) : MOST_IN_COLUMN);
    const rowHeight = (height - top) / rows;
    const radius = Math.max(Math.min(columnWidth * 0.31, rowHeight * (hasNames ? 0.22 : 0.42), em * (hasNames ? 0.55 : 1)), 2.5);
    const points = byRole.map((entries, column) => {
      const shown = inSlots(entries, rows, steps[now].named ?? []);
      const pointAt = (row) => ({ x: (column + 0.5) * columnWidth, y: top + ((row + 0.5) * (height - top)) / shown.length, column });
      return new Map(shown.map((vertex, row) => [vertex, pointAt(row)]));
    });
    const byName = new Map(this.columns.map(({ name }, column) => [name, points[column]]));
    const pointOf = ({ role, vertex }) => byName.get(role).get(vertex);
    const lines = edges.filter((ends) => ends.every(pointOf)).map((ends) => {
      const [from, to] = ends.map(pointOf);
      const bend = Math.abs(from.column - to.column) !== 1 && from.y === to.y ? radius * 1.8 : 0;
      return edgeSvg(arrow(from, to, radius, 0, bend), {}, { classes: ends.some(({ gone }) => gone) ? "gone" : "" });
    });
    const vertices = candidates.filter(pointOf).map((entry) => {
      const [label, at] = [this.timeline.label(entry.vertex), pointOf(entry)];
      const classes = `${entry.gone ? "gone" : ""} ${this.chosen === undefined && [entry.met, entry.dropped].includes(now) ? "lit" : ""}`;
      return vertexSvg(
        at,
        styleOf(motifTypes, this.columns[at.column].type),
        radius,
        hasNames ? "" : label,
        { target: entry.role === motif.target, classes },
        svg("title", {}, label),
        hasNames && rowHeight > em * 1.6 && svg("text", { class: steps[now].named?.includes(entry.vertex) ? "note named" : "note", y: radius, dy: "1em" }, shorten(label, Math.floor(columnWidth / (em * 0.42)))),
        entry.gone && svg("path", { class: "cross", d: `M${-radius} ${-radius}L${radius} ${radius}M${radius} ${-radius}L${-radius} ${radius}` }),
      );
    });
    const headings = this.columns.map(({ name }, column) => {
      const live = candidates.filter((entry) => entry.role === name && !entry.gone);
      const hidden = (region.closed <= now ? region.sizes[name] : live.length) - live.filter(pointOf).length;
      return svg("text", { class: "role", x: (column + 0.5) * columnWidth, y: em * 0.85 }, shorten(name, 5), hidden > 0 && ` +${hidden}`);
    });
    return svg("svg", { viewBox: `0 0 ${width} ${full}`, class: "sketch" }, headings, lines, vertices);
  }
}
