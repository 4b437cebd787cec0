// A graph that stays put. vis-network draws the edges once and handles zooming and dragging;
// everything that changes from step to step goes on an overlay, which is ten times cheaper than restyling.
import { clamp, html, iconButton, shorten } from "../core/dom.js";
import { distance, fitting, onScreen } from "../core/geometry.js";
import { overlap, placeLabels } from "./labels.js";
import { LONGEST_INSIDE, Painter } from "./painter.js";
import { readColours } from "../core/theme.js";

const MOST_WITHOUT_CROWD = 30;
const WORLD_RADIUS = 27;
const FLIGHT_MILLISECONDS = 900;
const INVISIBLE = "rgba(0,0,0,0)";
const BLANK = { marks: new Map(), lines: [] };

export class GraphCanvas {
  constructor(label, onPick) {
    this.base = html("div", { class: "base" });
    this.overlay = html("canvas", { class: "overlay" });
    const fit = iconButton("fit", "Fit to view", () => this.fit());
    fit.title = "Fit to view. To zoom, pinch or scroll with Ctrl";
    this.element = html("div", { class: "canvas", role: "group", "aria-label": label }, this.base, this.overlay, fit);
    this.onPick = onPick;
    this.picture = BLANK;
    this.element.addEventListener("pointermove", (event) => this.hover(event));
    this.element.addEventListener("pointerleave", () => this.hover(null));
    // The wheel scrolls the page. It zooms with Ctrl, which a pinch also sends, or when there is no page to scroll.
    const zooms = (event) => event.ctrlKey || event.metaKey || document.fullscreenElement;
    this.element.addEventListener("wheel", (event) => zooms(event) || event.stopPropagation(), { capture: true, passive: true });
    this.resizing = new ResizeObserver(() => this.fit());
    this.resizing.observe(this.element);
  }

  // Prominent names and then those of `importantKind` get their places first, and room is left for those vertices' levels.
  setScene(scene, importantKind) {
    this.network?.destroy();
    this.importantKind = importantKind;
    this.styles = new Map(scene.types.map((style) => [style.name, style]));
    this.nodes = scene.nodes.map((node) => ({ ...node }));
    this.nodes.sort((a, b) => (b.prominence ?? 0) - (a.prominence ?? 0) || (b.kind === importantKind) - (a.kind === importantKind));
    this.byId = new Map(this.nodes.map((node) => [node.id, node]));
    this.picture = BLANK;
    this.worldRadius = WORLD_RADIUS;
    this.colours = this.hovered = this.camera = undefined;
    const grips = this.nodes.map(({ id, x, y }) => ({ id, x, y }));
    this.network = new vis.Network(this.base, { nodes: grips, edges: scene.edges.map((edge) => ({ ...edge })) }, {
      physics: false,
      autoResize: false,
      layout: { improvedLayout: false },
      interaction: { selectable: false, selectConnectedEdges: false, zoomSpeed: 0.5 },
      nodes: { shape: "dot", size: WORLD_RADIUS * 1.1, borderWidth: 0, color: INVISIBLE, chosen: false },
      edges: { smooth: false, width: 2, chosen: false, arrows: { to: { scaleFactor: 0.75 } } },
    });
    this.refreshTheme();
    this.network.on("afterDrawing", () => this.followCamera());
    this.network.on("click", ({ pointer }) => this.onPick?.(this.nearest(pointer.DOM)));
    this.edges = scene.edges;
    // The panel may yet change size and change back, which an observer would not report unless it starts anew.
    this.resizing.unobserve(this.element);
    this.resizing.observe(this.element);
    this.fit();
  }

  refreshTheme() {
    const colours = readColours(this.element);
    const hasChanged = colours.edge !== this.colours?.edge;
    this.colours = colours;
    if (hasChanged) this.network.setOptions({ edges: { color: { color: colours.edge, inherit: false } } });
  }

  fit() {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!this.network || !width || !height) return;
    this.refreshTheme();
    const { em } = this.colours;
    const named = this.nodes.some((node) => node.label.length > LONGEST_INSIDE);
    const camera = fitting(this.nodes, width, height, em * (named ? 4 : 2.6), em * (named ? 2.7 : 2.2), em / 17);
    this.enlargeSmallVertices(camera.scale);
    Object.assign(this.overlay.style, { width: `${width}px`, height: `${height}px` });
    this.network.setSize(`${width}px`, `${height}px`);
    this.network.moveTo({ position: { x: camera.x, y: camera.y }, scale: camera.scale });
    this.network.redraw();
  }

  // In a small box, vertices grow into the gaps between them, to keep their labels readable.
  enlargeSmallVertices(scale) {
    if (this.nodes.length > 80) return;
    const gap = Math.min(...this.nodes.flatMap((node, at) => this.nodes.slice(0, at).map((other) => distance(node, other))));
    this.worldRadius = Math.max(WORLD_RADIUS, Math.min((this.colours.em * 0.86) / scale, gap * 0.36));
    this.network.setOptions({ nodes: { size: this.worldRadius * 1.1 }, edges: { width: Math.max(2, 1.1 / scale) } });
  }

  followCamera() {
    const { clientWidth: width, clientHeight: height } = this.element;
    this.camera = { ...this.network.getViewPosition(), scale: this.network.getScale(), width, height };
    for (const node of this.nodes) Object.assign(node, this.network.getPosition(node.id));
    this.points = new Map(this.nodes.map((node) => [node.id, onScreen(this.camera, node)]));
    this.labels = undefined;
    this.paint();
  }

  // `marks` by vertex and `lines` are as Painter takes them. With `dim`, whatever has no halo fades.
  show(picture) {
    // Many steps change only one of the two canvases.
    const signature = JSON.stringify([[...picture.marks], picture.lines, picture.dim, this.colours]);
    if (this.picture !== BLANK && signature === this.signature) return;
    const inFull = [...picture.marks].filter(([, mark]) => mark.inFull).map(([id]) => id);
    if (inFull.length || this.inFull?.length) this.labels = undefined;
    Object.assign(this, { picture, signature, inFull });
    this.shownAt = performance.now();
    this.base.classList.toggle("dim", Boolean(picture.dim));
    this.paint();
  }

  paint() {
    cancelAnimationFrame(this.flight);
    if (!this.camera?.width) return;
    const painter = this.painterFor(this.overlay);
    this.fly(painter, this.paintWith(painter));
  }

  painterFor(canvas) {
    const { width, height, scale } = this.camera;
    return new Painter(canvas, width, height, this.colours, clamp(this.worldRadius * scale, 2.5, 80));
  }

  // With the edges that vis-network draws on screen.
  copyTo(context) {
    const painter = this.painterFor({ getContext: () => context });
    for (const { from, to } of this.edges) painter.line(this.points.get(from), this.points.get(to), "edge");
    for (const path of this.paintWith(painter)) painter.badge(path.at(0.3), "due", this.colours.em * 0.75);
  }

  paintWith(painter) {
    const { camera, points, picture } = this;
    const markOf = (id) => picture.marks.get(id) ?? {};
    const isDimmed = (id) => picture.dim && !markOf(id).halo && !markOf(id).ringed && !markOf(id).named;
    const shown = (id) => points.has(id);

    for (const [id, mark] of picture.marks) {
      // Among dots, being the only ones not dimmed is mark enough.
      if (mark.halo && shown(id) && (!painter.isTiny || !picture.dim || mark.named)) painter.halo(points.get(id), mark.halo);
    }
    const flights = this.paintLines(painter, picture.lines.filter(({ from, to }) => shown(from) && shown(to)));
    for (const { id, kind, label } of this.nodes) {
      const [mark, dimmed] = [markOf(id), Boolean(isDimmed(id))];
      if (painter.isTiny && !mark.state && !mark.named) painter.dot(points.get(id), this.styles.get(kind), dimmed);
      else painter.vertex(points.get(id), this.styles.get(kind), label, { ...mark, dimmed });
    }
    for (const [id, mark] of picture.marks) if (mark.ringed && shown(id)) painter.ring(points.get(id));
    if (!this.labels) this.placeNames(painter);
    // In a crowd a plain label could be a neighbour's, so there every name in focus is called out.
    const isPlain = (id) => this.labels.has(id) && this.nodes.length <= MOST_WITHOUT_CROWD;
    const named = [...picture.marks].filter(([id, mark]) => mark.named && !mark.inFull && shown(id) && !isPlain(id));
    const kept = [...picture.marks].filter(([id, mark]) => mark.named && isPlain(id)).map(([id]) => this.labels.get(id));
    const callOuts = [];
    const inFocus = [...picture.marks].filter(([id, mark]) => mark.named && shown(id)).map(([id]) => ({ ...points.get(id), w: 2 * painter.radius, h: 2 * painter.radius }));
    const spared = [...inFocus, ...(painter.isTiny || !named.length ? [] : [...points.values()].map((at) => ({ ...at, w: 2 * painter.radius, h: 2 * painter.radius })))];
    for (const [id] of named) callOuts.push(...[this.callOut(painter, id, 40, [...kept, ...this.fullNames, ...callOuts], spared)].filter(Boolean));
    const leaders = [...callOuts];
    this.nameBoxes = [...this.fullNames, ...callOuts];
    callOuts.push(...[this.callOut(painter, this.hovered, 70, [])].filter(Boolean));
    for (const [id, spot] of this.labels) {
      // The name under the pointer may be covered by its own call-out, and must still answer to a click.
      const isDrawn = kept.includes(spot) || !(markOf(id).named || callOuts.some((box) => overlap(box, spot)));
      if (isDrawn) painter.label(spot, spot.text, isDimmed(id));
      if (isDrawn || id === this.hovered) this.nameBoxes.push({ ...spot, id });
    }
    const inDetail = [];
    for (const [id, mark] of picture.marks) {
      if (!shown(id)) continue;
      const isDetailed = !painter.isTiny || mark.named || mark.inFull;
      painter.badges(points.get(id), { state: mark.state, dropped: isDetailed && mark.dropped });
      if (isDetailed) inDetail.push([id, mark]);
    }
    for (const box of this.fullNames) painter.leader(box.from, box);
    for (const box of leaders) painter.leader(box.from, box, "ink");
    for (const [id, { level, role }] of inDetail) {
      painter.badges(points.get(id), { role, level: this.crowded.has(id) && id !== this.hovered ? undefined : level });
    }
    for (const box of this.fullNames) painter.pill(box, box.text, "accent");
    for (const box of callOuts) painter.pill(box, box.text, "ink");
    return flights;
  }

  // Names that must be in full get their places first. A level that would cover another shows only on hovering.
  placeNames(painter) {
    const { points, picture } = this;
    const inFull = [...picture.marks].filter(([id, mark]) => mark.inFull && points.has(id)).map(([id]) => id);
    const others = this.nodes.filter(({ id }) => !inFull.includes(id));
    const badges = [];
    this.crowded = new Set();
    for (const id of [...inFull, ...(painter.isTiny ? [] : others.filter(({ kind }) => kind === this.importantKind).map(({ id }) => id))]) {
      const level = picture.marks.get(id)?.level;
      const box = painter.levelBox(points.get(id), level ?? "000");
      if (inFull.length && level && badges.some((other) => overlap(box, other))) this.crowded.add(id);
      else if (level || !inFull.length) badges.push(box);
    }
    const bodies = (ids) => ids.map((id) => ({ ...points.get(id), w: 2 * painter.radius, h: 2 * painter.radius }));
    const longest = Math.floor(this.camera.width / (this.colours.em * 0.5));
    this.fullNames = [];
    for (const id of inFull) {
      const kept = [...this.fullNames, ...bodies(inFull.filter((other) => other !== id))];
      this.fullNames.push(...[this.callOut(painter, id, longest, kept, [...badges, ...bodies(others.map(({ id }) => id))])].filter(Boolean));
    }
    this.labels = placeLabels(painter, others, points, this.camera, badges, this.fullNames);
  }

  // Returns the paths that messages travel along.
  paintLines(painter, lines) {
    const [flights, thin] = [[], new Map()];
    for (const line of lines) {
      const ends = [this.points.get(line.from), this.points.get(line.to)];
      const key = `${line.kind} ${line.faint}`;
      if (line.message) flights.push(painter.line(...ends, line.kind, line));
      else if (!painter.isTiny || line.kind === "instance") painter.line(...ends, line.kind, line);
      else if (thin.has(key)) thin.get(key).pairs.push(ends);
      else thin.set(key, { ...line, pairs: [ends] });
    }
    for (const { pairs, kind, faint } of thin.values()) painter.hairlines(pairs, kind, faint);
    return flights;
  }

  // A name that must be seen. It may cover anything but the boxes in `taken`, and covers the fewest of `spared`.
  callOut(painter, id, longest, taken, spared = []) {
    if (id === undefined || painter.fitsInside(this.byId.get(id).label)) return undefined;
    const [{ x, y }, text] = [this.points.get(id), shorten(this.byId.get(id).label, longest)];
    const [w, h] = [painter.measurePill(text).width + 2, this.colours.em * 1.2];
    const [down, across] = [painter.radius * 1.4 + h * 0.65, painter.radius * 1.5 + 2 + w / 2];
    const spots = [[0, down], [across, 0], [-across, 0], [0, -down - h], [0, down + h], [0, down + 2 * h]];
    // With names to spare, one may also stand further off, at the end of a line.
    for (const rows of spared.length ? [1, -1, 2, -2, 3, -3, 4, -4, 5, -5] : []) spots.push([across, rows * h], [-across, rows * h], [0, rows * (h + 2) + Math.sign(rows) * down]);
    const boxes = spots.map(([dx, dy]) => ({ x: clamp(x + dx, w / 2, this.camera.width - w / 2), y: y + dy, w, h, text, id, from: { x, y } }));
    const covered = (box, others) => others.filter((other) => overlap(box, other)).length;
    const cost = (box) => 1000 * (covered(box, taken) + (box.y < h / 2 || box.y > this.camera.height - h / 2)) + (spared.length && covered(box, spared) + Math.abs(box.y - y) / (8 * h));
    return boxes.reduce((best, box) => (cost(box) < cost(best) ? box : best));
  }

  // A message goes against its CM-graph edge, and comes to rest near the receiver.
  fly(painter, flights) {
    if (!flights.length) return;
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const share = still ? 1 : Math.min((performance.now() - this.shownAt) / FLIGHT_MILLISECONDS, 1);
    for (const path of flights) painter.badge(path.at(1 - 0.7 * share), "due", this.colours.em * 0.75);
    if (share < 1) this.flight = requestAnimationFrame(() => this.paint());
  }

  nearest(point) {
    let [best, least] = [undefined, Math.max(this.worldRadius * this.camera.scale * 1.25, 9)];
    for (const [id, at] of this.points) if (distance(at, point) < least) [best, least] = [id, distance(at, point)];
    return best ?? this.nameBoxes?.find((box) => overlap(box, { ...point, w: 0, h: 0 }))?.id;
  }

  hover(event) {
    if (!this.camera) return;
    const box = this.element.getBoundingClientRect();
    const id = event ? this.nearest({ x: event.clientX - box.left, y: event.clientY - box.top }) : undefined;
    if (id === this.hovered) return;
    this.hovered = id;
    this.element.style.cursor = id === undefined ? "" : "pointer";
    this.paint();
  }

  destroy() {
    cancelAnimationFrame(this.flight);
    this.resizing.disconnect();
    this.network?.destroy();
  }
}
