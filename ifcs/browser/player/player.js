// Plays a recorded search. The whole trace is here, so no step needs the server.
import { setLinkStep, takeLinkedPace, takeLinkedStep } from "../core/address.js";
import { GraphCanvas } from "../canvas/canvas.js";
import { CodePanel } from "./code_panel.js";
import { button, clamp, html, put } from "../core/dom.js";
import { ExportMenu } from "../core/export_menu.js";
import { FunnelPanel } from "./funnel_panel.js";
import { Guide } from "../lessons/guide.js";
import { lineEntry, markEntries, typeEntries } from "../canvas/legend.js";
import { MotifPanel } from "./motif_panel.js";
import { RegionsPanel } from "./regions_panel.js";
import { ScoresPanel } from "./scores_panel.js";
import { StoryPanel } from "./story_panel.js";
import { Tabs, panel } from "../core/tabs.js";
import { withTerms } from "../core/terms.js";
import { Timeline } from "./timeline.js";
import { Transport } from "./transport.js";
import { Writer } from "../lessons/writer.js";

const MILLISECONDS_OF_STEP = 1200;
const DETAIL_OF_STAGE = { forward: "Regions", backward: "Regions", count: "Scores", score: "Scores", answer: "Scores" };

// Kept across pages: where each trace was left, and how this visitor likes to play.
const leftAt = new Map();
export const habits = { speed: 1, pace: "Coarse" };

export class Player {
  constructor(root, emit) {
    Object.assign(this, { root, emit, ...habits, playing: false });
    this.menu = new ExportMenu(this);
    this.graph = new GraphCanvas("Graph", (vertex) => this.pick(vertex));
    this.links = new GraphCanvas("CM-graph and M-graph", (vertex) => this.pick(vertex));
    this.transport = new Transport(this);
    this.sentence = html("p", { class: "sentence", "aria-live": "polite" });
    this.writeButton = button("Write a lesson", () => emit({ action: "open", stamp: 0 }), { class: "quiet" });
    this.writerPlace = html("div", { style: "display:contents" });
    this.resizing = new ResizeObserver(() => this.timeline && (this.motif.measure(), this.render()));
    this.resizing.observe(root);
  }

  update(data) {
    const { trace, lesson, reserve, linksSteps } = (this.data = data);
    this.menu.update(data);
    this.root.style.setProperty("--reserve", `${reserve}rem`);
    this.linksSteps = linksSteps;
    const key = trace.key + (lesson?.key ?? "");
    if (key !== this.key) this.load(trace, lesson, key);
    this.showWriter(data);
    for (const canvas of [this.graph, this.links]) canvas.refreshTheme();
    this.renderLegends();
    this.render();
  }

  load(trace, lesson, key) {
    const linked = this.data.start ?? (this.linksSteps ? takeLinkedStep() : undefined);
    this.pause();
    this.key = key;
    this.timeline = new Timeline({ ...trace });
    this.picked = this.pinned = undefined;
    this.now = clamp((lesson ? 0 : linked) ?? leftAt.get(key) ?? 0, 0, this.timeline.last);
    if (this.linksSteps && !lesson) habits.pace = takeLinkedPace() ?? habits.pace;
    this.pace = this.data.pace ?? (lesson ? "Coarse" : habits.pace);
    this.timeline.tellAt(this.pace, trace);
    this.build(trace, lesson);
    this.graph.setScene(trace.scene, this.timeline.targetType);
    this.links.setScene(trace.linkScene);
    this.transport.setTrace(trace);
    this.motif.measure();
    this.guide?.go(linked ?? this.guide.at);
    if (this.data.step !== undefined) this.seek(this.data.step);
  }

  showWriter({ writing, canWrite }) {
    const key = writing && [this.key, writing.name, writing.revision].join();
    if (key !== this.writerKey) {
      this.writer?.destroy();
      this.writerKey = key;
      this.writer = writing && new Writer(this, writing);
      const close = button("Close", () => this.writer.send("close"), { class: "quiet" });
      put(this.writerPlace, this.writer && panel("reading", ["Your lesson", close], this.writer.element));
    }
    this.writer?.update(writing);
    this.writeButton.hidden = !canWrite;
    this.readingTabs.element.hidden = Boolean(writing);
    this.root.classList.toggle("teaching", Boolean(this.guide || writing));
    this.motif.measure();
  }

  // While a question is open, nothing that it needs is faded. A level that will be asked for is kept back.
  showStop({ step, question, secrets, withoutTight }, attempt) {
    this.isAsking = attempt && !attempt.isOver;
    const levels = Object.entries(this.data.trace.levels).filter(([vertex]) => !secrets.includes(Number(vertex)));
    this.timeline.trace.levels = Object.fromEntries(levels);
    this.root.classList.toggle("without-tight", Boolean(withoutTight));
    this.seek(attempt?.isOver ? question.step : step);
  }

  figure() {
    const canvases = [this.graph, this.links].filter((canvas) => canvas === this.graph || canvas.picture.lines.length);
    return { name: `step-${this.now + 1}`, caption: this.timeline.trace.steps[this.now].text, canvases };
  }

  // An exported page asks its questions afresh, so it must not open at the step that answers one.
  snapshot() {
    return { ...this.data, start: this.guide?.at, step: this.guide?.attempt ? undefined : this.now, pace: this.pace };
  }

  build(trace, lesson) {
    const { timeline } = this;
    this.motif = new MotifPanel(timeline);
    this.code = new CodePanel(timeline);
    this.guide = lesson && new Guide(lesson, this);
    this.reading = lesson ? "Lesson" : "Pseudocode";
    const pages = { ...(lesson && { Lesson: this.guide.element }), Pseudocode: this.code.element };
    this.readingTabs = new Tabs("reading", pages, (title) => this.choose("reading", title));
    this.details = { Funnel: new FunnelPanel(timeline), Regions: new RegionsPanel(timeline), Scores: new ScoresPanel(timeline), Story: new StoryPanel(timeline, this) };
    const elements = Object.fromEntries(Object.entries(this.details).map(([title, detail]) => [title, detail.element]));
    this.detailTabs = new Tabs("details", elements, (title) => this.choose("pinned", title));
    this.graphLegend = html("div", { class: "legend" });
    this.linkHeading = html("span");
    this.linkLegend = html("span", { class: "legend" });
    const caps = trace.caps.length > 0 && html("p", { class: "caps" }, trace.caps.join(" "));
    const heading = lesson
      ? [html("span", {}, lesson.title), html("span", { class: "hint" }, withTerms(trace.title))]
      : [withTerms(trace.title), html("span", { class: "hint" }, "Click a vertex for its story")];
    this.readingTabs.element.firstChild.append(this.writeButton);
    this.root.classList.toggle("teaching", Boolean(lesson));
    put(
      this.root,
      html("div", { class: "column" }, this.motif.element, this.readingTabs.element, this.writerPlace),
      panel("graph", heading, caps, trace.warnings.map((text) => html("p", { class: "caps warning" }, text)), this.graph.element, this.graphLegend),
      html("div", { class: "column" }, panel("links", [this.linkHeading, this.linkLegend], this.links.element), this.detailTabs.element),
      this.sentence,
      this.transport.element,
    );
  }

  renderLegends() {
    const { colours } = this.graph;
    const { scene, states } = this.timeline.trace;
    const occurring = new Set(Object.values(states).flat().map(([, state]) => state));
    const marks = ["deleted", "checked", "due", "pruned", "small", "fairest"].filter((state) => occurring.has(state));
    put(this.graphLegend, typeEntries(scene.types, colours), markEntries(["target", "level", ...marks], colours));
    put(this.linkLegend, lineEntry("candidate", "candidate", colours), lineEntry("real", "real", colours));
  }

  render() {
    const { timeline, now } = this;
    const stage = timeline.stageAt(now).name;
    const hasAny = { Regions: timeline.trace.regions.length, Scores: timeline.trace.groups.length };
    const detail = this.pinned ?? (hasAny[DETAIL_OF_STAGE[stage]] ? DETAIL_OF_STAGE[stage] : "Funnel");
    const isSettled = !timeline.explores || ["score", "answer"].includes(stage);
    for (const [canvas, picture] of [[this.graph, timeline.graphPicture(now)], [this.links, timeline.linkPicture(now)]]) {
      if (this.picked !== undefined) picture.marks.set(this.picked, { halo: "lit", ...picture.marks.get(this.picked), named: true });
      for (const vertex of this.guide?.mentioned(timeline.nodes.values()) ?? []) picture.marks.set(vertex, { ...picture.marks.get(vertex), named: true });
      canvas.show({ ...picture, dim: picture.dim && !(this.guide && this.isAsking) });
    }
    const heading = isSettled ? "M-graph" : stage === "count" ? "CM-graph → M-graph" : "CM-graph";
    if (this.linkHeading.textContent !== heading) put(this.linkHeading, withTerms(heading));
    put(this.sentence, withTerms(timeline.trace.steps[now].text));
    this.readingTabs.show(this.reading);
    this.detailTabs.show(detail);
    this.transport.show(now);
    for (const part of [this.motif, this.code, this.details[detail]]) part.show(now);
    leftAt.set(this.key, now);
    clearTimeout(this.linking);
    const tellPlace = this.linksSteps && !this.guide ? setLinkStep : this.data.onPlace;
    if (tellPlace) this.linking = setTimeout(() => tellPlace(now, this.pace), 250); // browsers ration changes of address
  }

  choose(field, value) {
    this[field] = value;
    this.render();
  }

  pick(vertex) {
    this.picked = vertex;
    this.choose("pinned", vertex === undefined ? undefined : "Story");
  }

  // A chosen tab lasts until the stage changes. A story lasts until its vertex is let go.
  moveTo(step) {
    const isNewStage = this.timeline.stageAt(step) !== this.timeline.stageAt(this.now);
    if (isNewStage && !(this.pinned === "Story" && this.picked !== undefined)) this.pinned = undefined;
    this.choose("now", step);
  }

  seek(step) {
    this.pause();
    this.moveTo(step);
  }

  neighbourStep(way) {
    const { trace, last } = this.timeline;
    let step = clamp(this.now + way, 0, last);
    const stopsAt = { Overview: ({ overview }) => overview !== undefined, Coarse: ({ coarse }) => coarse, Fine: () => true };
    while (!stopsAt[this.pace](trace.steps[step])) step += way;
    return step;
  }

  step(way) {
    this.seek(this.neighbourStep(way));
  }

  jumpStage(way) {
    const firsts = this.timeline.trace.stages.map(({ first }) => first);
    this.seek((way > 0 ? firsts.find((first) => first > this.now) : firsts.findLast((first) => first < this.now)) ?? this.now);
  }

  setPace(pace) {
    this.timeline.tellAt(pace, this.data.trace);
    this.choose("pace", (habits.pace = pace));
  }

  setSpeed(speed) {
    this.choose("speed", (habits.speed = speed));
  }

  togglePlay() {
    if (this.playing) return this.seek(this.now);
    this.playing = true;
    this.advance(this.now === this.timeline.last ? 0 : this.neighbourStep(1));
  }

  advance(step) {
    this.playing = step < this.timeline.last;
    if (this.playing) this.ticking = setTimeout(() => this.advance(this.neighbourStep(1)), MILLISECONDS_OF_STEP / this.speed);
    this.moveTo(step);
  }

  pause() {
    clearTimeout(this.ticking);
    this.playing = false;
  }

  destroy() {
    this.pause();
    clearTimeout(this.linking);
    if (this.linksSteps) setLinkStep(0);
    this.resizing.disconnect();
    for (const part of [this.graph, this.links, this.transport, this.writer]) part?.destroy();
  }
}
