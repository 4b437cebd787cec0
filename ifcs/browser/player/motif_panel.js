// The motif, and under it each vertex's candidate set.
import { vertexLines } from "../core/condition_text.js";
import { boxOf, html, put, shorten } from "../core/dom.js";
import { sketchSvg } from "../core/sketch_svg.js";
import { panel } from "../core/tabs.js";
import { byImportance, sizeText } from "./shortlist.js";

const MOST_LISTED = 14;

export class MotifPanel {
  constructor(timeline) {
    this.timeline = timeline;
    this.heading = html("span");
    this.picture = html("div", { class: "picture" });
    this.sets = html("div", { class: "sets" });
    this.element = panel("motif", this.heading, this.picture, this.sets);
  }

  show(now) {
    const { timeline } = this;
    const { motif, motifTypes, steps } = timeline.trace;
    const step = steps[now];
    put(this.heading, step.target === undefined || step.group ? "Motif and candidates" : `Candidates around ${timeline.label(step.target)}`);
    put(this.sets, motif.order.map((role) => this.row(role, this.candidates(role, now), step, this.sizeOf(role, now))));
    if (this.drawnFor !== (step.role ?? null)) {
      const { width, height, em } = this.size;
      put(this.picture, sketchSvg(motif, motifTypes, width, height, em * (motif.vertices.length > 6 ? 0.7 : 0.9), step.role));
    }
    this.drawnFor = step.role ?? null;
  }

  // Not at every step: reading a size makes the browser lay the page out.
  measure() {
    this.size = { ...boxOf(this.picture), rowWidth: this.sets.clientWidth };
    this.drawnFor = undefined;
  }

  // Outside a region, only the target has a set: the vertices of its type that are left.
  candidates(role, now) {
    const { timeline } = this;
    const step = timeline.trace.steps[now];
    const isDeleted = (vertex) => timeline.stateOf(vertex, now) === "deleted";
    if (step.region !== undefined) {
      const entries = timeline.regionAt(timeline.trace.regions[step.region], now).candidates.filter((entry) => entry.role === role);
      return entries.map(({ vertex, gone }) => ({ vertex, gone: gone || isDeleted(vertex) }));
    }
    if (step.instance) return step.instance.filter(([name]) => name === role).map(([, vertex]) => ({ vertex }));
    if (role !== timeline.trace.motif.target) return undefined;
    const everyone = () => [...timeline.nodes.values()].filter(({ kind }) => kind === timeline.targetType).map(({ id }) => id);
    return (step.group ?? (step.target === undefined ? everyone() : [step.target])).map((vertex) => ({ vertex, gone: isDeleted(vertex) }));
  }

  sizeOf(role, now) {
    const { steps, regions, stages } = this.timeline.trace;
    const { region, instance, groupSize, target, stage } = steps[now];
    const { closed, sizes } = regions[region] ?? {};
    if (region !== undefined) return closed <= now && steps[closed].stage === stage ? sizes[role] : undefined;
    if (instance || target !== undefined) return groupSize ?? 1;
    return groupSize ?? (stages[stage].first === now ? stages[Math.max(stage - 1, 0)].left : undefined);
  }

  row(role, candidates, step, whole) {
    const current = step.instance?.find(([name]) => name === role)?.[1] ?? (step.role === role ? step.vertex : undefined);
    const name = html("b", { class: step.role === role ? "lit" : "" }, shorten(role, 6));
    if (!candidates) {
      const { type } = this.timeline.trace.motif.vertices.find((vertex) => vertex.name === role);
      return html("div", { class: "set" }, name, html("span", { class: "hint" }, [`any ${type}`, ...vertexLines(this.timeline.trace.motif, role)].join(", ")));
    }
    const letters = candidates.reduce((sum, { vertex }) => sum + this.timeline.label(vertex).length + 1.4, 0);
    const isLong = letters * this.size.em * 0.46 > this.size.rowWidth - 3 * this.size.em;
    const { isWhole, followed } = this.timeline.trace;
    const named = step.role && step.role !== role ? [] : [...(step.named ?? []), ...followed];
    const listed = isLong || candidates.length > MOST_LISTED ? byImportance(candidates, current === undefined ? named : [current]) : candidates;
    const chips = listed.slice(0, MOST_LISTED).map(({ vertex, gone }) =>
      html(gone ? "s" : "span", { class: `chip ${vertex === current ? "lit" : ""}` }, shorten(this.timeline.label(vertex), 22)),
    );
    const count = step.group && step.region === undefined ? candidates.length : candidates.filter(({ gone }) => !gone).length;
    const isPart = !isWhole && whole > candidates.length;
    const size = (isLong || isPart) && (count > 0 || isWhole || !candidates.length) && html("span", { class: "hint" }, `${sizeText(count, isWhole ? count : whole)}:`);
    return html("div", { class: "set" }, name, size, html("span", { class: "chips" }, chips));
  }
}
