// @ts-check
// A lesson or an exercise without the player: one picture, and beside it only the panels that the stop needs.

import { GraphCanvas } from "../canvas/canvas.js";
import { markEntries, typeEntries } from "../canvas/legend.js";
import { setLinkStep, takeLinkedStep } from "../core/address.js";
import { boxOf, html, put } from "../core/dom.js";
import { ExportMenu } from "../core/export_menu.js";
import { isMeantElsewhere, pressesButton } from "../core/keys.js";
import { sketchSvg } from "../core/sketch_svg.js";
import { panel } from "../core/tabs.js";
import { withTerms } from "../core/terms.js";
import { levelsChart } from "../player/score_charts.js";
import { Guide } from "./guide.js";

/** @type {Record<string, number>} */
const WAYS = { " ": 1, PageDown: 1, ArrowRight: 1, PageUp: -1, ArrowLeft: -1 };

export class Slides {
  /** @type {any} */
  data;
  /** @type {any} */
  guide;

  /** @param {HTMLElement} root @param {(event: object) => void} emit */
  constructor(root, emit) {
    this.root = root;
    this.emit = emit;
    /** @type {any} */
    this.graph = new GraphCanvas("Graph", (/** @type {number} */ vertex) => this.guide.toggle(vertex));
    this.menu = new ExportMenu(this);
    this.legend = html("div", { class: "legend" });
    this.extras = html("div", { class: "extras" });
    this.resizing = new ResizeObserver(() => this.guide?.go(this.guide.at));
    this.resizing.observe(root);
    this.onKey = (/** @type {KeyboardEvent} */ event) => {
      if (!WAYS[event.key] || isMeantElsewhere(event) || pressesButton(event)) return;
      event.preventDefault();
      event.stopPropagation();
      this.guide.move(WAYS[event.key]);
    };
    window.addEventListener("keydown", this.onKey, true);
  }

  /** @param {any} data */
  update(data) {
    const isNew = data.lesson.key !== this.data?.lesson.key;
    this.data = data;
    this.root.style.setProperty("--reserve", `${data.reserve}rem`);
    this.menu.update(data);
    if (isNew) {
      this.guide = new Guide(data.lesson, this);
      const heading = [html("span", {}, data.lesson.title), this.menu.element];
      const reading = html("section", { class: "panel reading" }, this.guide.element);
      put(this.root, panel("graph", heading, this.graph.element, this.legend), reading, this.extras);
      this.graph.setScene(data.scene);
    }
    this.graph.refreshTheme();
    const linked = isNew ? (data.start ?? (data.linksSteps ? takeLinkedStep() : undefined)) : undefined;
    this.guide.go(linked ?? this.guide.at);
  }

  /** @param {any} stop @param {import("./attempt.js").Attempt} [attempt] */
  showStop(stop, attempt) {
    const picture = attempt?.slip?.picture ?? (attempt?.isOver ? stop.question.picture : undefined) ?? stop.picture;
    const marks = new Map(picture.marks);
    for (const vertex of attempt && !attempt.isOver ? attempt.picked : []) {
      marks.set(vertex, { halo: "lit", ...marks.get(vertex), role: "picked" });
    }
    for (const vertex of this.guide.mentioned(this.data.scene.nodes)) {
      marks.set(vertex, { ...marks.get(vertex), named: true });
    }
    this.graph.show({ ...picture, marks });
    const all = [...marks.values()];
    const names = ["target", "level"].filter((name) => all.some((mark) => mark[name] && !mark.isCount));
    const states = new Set(all.map(({ state }) => state).filter(Boolean));
    const { colours } = this.graph;
    put(this.legend, typeEntries(this.data.scene.types, colours), markEntries([...names, ...states], colours));
    this.showExtras(stop);
  }

  /** @param {{ showsMotif?: boolean, bars?: { title: string, bars: unknown[] }[] }} stop */
  showExtras({ showsMotif, bars = [] }) {
    const { motif, scene } = this.data;
    /** @type {[string, (box: { width: number, height: number, em: number }) => unknown][]} */
    const parts = bars.map((group) => [group.title, (box) => levelsChart(box, group.bars)]);
    if (showsMotif)
      parts.unshift(["Motif", ({ width, height, em }) => sketchSvg(motif, scene.types, width, height, em)]);
    const frames = parts.map(() => html("div", { class: "picture" }));
    const panels = parts.map(([title], at) => panel("", withTerms(title), frames[at]));
    put(this.extras, panels);
    for (const [at, frame] of frames.entries()) put(frame, parts[at][1](boxOf(frame)));
  }

  figure() {
    const { text } = this.data.lesson.stops[this.guide.at];
    return { name: `stop-${this.guide.at + 1}`, caption: text, canvases: [this.graph] };
  }

  snapshot() {
    return { ...this.data, start: this.guide.at };
  }

  destroy() {
    if (this.data.linksSteps) setLinkStep(0);
    window.removeEventListener("keydown", this.onKey, true);
    this.resizing.disconnect();
    this.graph.destroy();
  }
}

/** A motif by itself. @param {HTMLElement} root @param {{ motif: object, types: object[] }} data */
export function drawFigure(root, { motif, types }) {
  const picture = sketchSvg(motif, types, 340, 90, 13);
  picture.style.cssText = "display:block;width:100%;max-height:6.5em";
  put(root, picture);
}
