// Vertices, their marks and lit lines on a 2D canvas. No state rests on colour alone.
import { arrow, distance, shapePath } from "../core/geometry.js";

export const LONGEST_INSIDE = 3;

const BADGES = {
  deleted: ["bad", "M-.38-.38L.38 .38M.38-.38L-.38 .38"],
  checked: ["good", "M-.5 0L-.15 .4L.5-.4"],
  due: ["accent", "M-.55-.38H.55V.38H-.55ZM-.55-.38L0 .1L.55-.38"],
  pruned: ["bad", "M-.55 0H.55"],
  small: ["faint", "M.3-.45L-.35 0L.3 .45"],
  fairest: ["good", shapePath("star", 0.3)],
};
const LONGEST_BESIDE = 6;
const FAINT = 0.16;
const FADED = new Set(["deleted", "pruned", "small"]);
const HALOS = { lit: "accent", good: "good", bad: "bad" };
const LINES = {
  edge: { colour: "edge", width: 1.3 },
  region: { colour: "accent", width: 2 },
  instance: { colour: "accent", width: 4 },
  dropped: { colour: "bad", width: 2, dash: [5, 4] },
  candidate: { colour: "faint", width: 1.3, dash: [4, 4] },
  newCandidate: { colour: "accent", width: 2.2, dash: [5, 4] },
  real: { colour: "ink", width: 1.5 },
  newReal: { colour: "accent", width: 3 },
  refuted: { colour: "bad", width: 2.5, dash: [5, 4], crossed: true },
};

// A path that remembers its data, for SVG.
class Outline extends (globalThis.Path2D ?? Object) {
  constructor(d) {
    super(d);
    this.d = d;
  }
}

// Painting a sprite costs more than a step's worth of copies of it.
const spritesOf = new WeakMap();

export class Painter {
  constructor(canvas, width, height, colours, radius) {
    const ratio = window.devicePixelRatio || 1;
    const [wide, high] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width !== wide || canvas.height !== high) Object.assign(canvas, { width: wide, height: high });
    Object.assign(this, { width, colours, radius, context: canvas.getContext("2d"), shapes: new Map() });
    this.context.setTransform(ratio, 0, 0, ratio, 0, 0);
    this.context.clearRect(0, 0, width, height);
    Object.assign(this.context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineCap: "round" });
  }

  fitsInside(label) {
    return label.length <= LONGEST_INSIDE && this.radius >= 9;
  }

  // Returns the line's geometry, for things that travel along it.
  line(from, to, kind, { directed = true, curved = false, faint = false } = {}) {
    const { context, radius } = this;
    const { colour, dash = [], crossed } = LINES[kind];
    const width = LINES[kind].width * Math.min(Math.max(radius / 15, 0.5), 1.3);
    const bend = curved ? Math.min(3 + distance(from, to) * 0.06, 22) : 0;
    const path = arrow(from, to, radius * 1.12, directed ? 3 + radius * 0.2 + width : 0, bend);
    context.strokeStyle = context.fillStyle = this.colours[colour];
    context.lineWidth = width;
    context.globalAlpha = faint ? FAINT : 1;
    context.setLineDash(dash);
    context.stroke(new Outline(path.shaft));
    context.setLineDash([]);
    if (directed) context.fill(new Outline(path.head));
    context.globalAlpha = 1;
    if (crossed) this.cross(path.at(0.5), 6);
    return path;
  }

  // When vertices are mere dots there is no room for arrowheads, and plain strokes are many times quicker.
  get isTiny() {
    return this.radius < 6;
  }

  // `pairs` are the ends of lines of one kind.
  hairlines(pairs, kind, faint) {
    const { context } = this;
    context.save();
    Object.assign(context, { strokeStyle: this.colours[LINES[kind].colour], lineWidth: 1, lineCap: "butt", globalAlpha: faint ? FAINT : 1 });
    context.setLineDash((!faint && LINES[kind].dash) || []);
    context.beginPath();
    for (const [from, to] of pairs) {
      context.moveTo(from.x, from.y);
      context.lineTo(to.x, to.y);
    }
    context.stroke();
    context.restore();
  }

  // Paint a plain vertex once, and copy it from then on.
  dot(at, style, dimmed) {
    if (!this.context.drawImage) return this.vertex(at, style, "", { dimmed });
    if (spritesOf.get(style)?.radius !== this.radius || spritesOf.get(style).page !== this.colours.page) {
      spritesOf.set(style, { radius: this.radius, page: this.colours.page, canvases: [] });
    }
    const [{ canvases }, size] = [spritesOf.get(style), Math.ceil(this.radius * 1.5) * 2];
    if (!canvases[Number(dimmed)]) {
      const sheet = new OffscreenCanvas(size, size);
      new Painter(sheet, size, size, this.colours, this.radius).vertex({ x: size / 2, y: size / 2 }, style, "", { dimmed });
      canvases[Number(dimmed)] = sheet.transferToImageBitmap();
    }
    this.context.drawImage(canvases[Number(dimmed)], Math.round(at.x - size / 2), Math.round(at.y - size / 2), size, size);
  }

  halo(at, kind) {
    this.placed(at, (context) => {
      context.fillStyle = context.strokeStyle = this.colours[HALOS[kind]];
      const ring = this.shape("dot", this.radius * 1.42 + 2);
      context.globalAlpha = 0.18;
      context.fill(ring);
      context.globalAlpha = 0.9;
      context.lineWidth = 1.2;
      context.stroke(ring);
    });
  }

  ring(at) {
    this.placed(at, (context) => {
      Object.assign(context, { strokeStyle: this.colours.accent, lineWidth: Math.min(Math.max(this.radius * 0.18, 1.8), 3) });
      context.stroke(this.shape("dot", this.radius * 1.42 + 2));
    });
  }

  // From a vertex's ring to the nearest point of the box that holds its name.
  leader(at, { x, y, w, h }, colour = "accent") {
    const end = { x: Math.min(Math.max(at.x, x - w / 2 + 4), x + w / 2 - 4), y: Math.min(Math.max(at.y, y - h / 3), y + h / 3) };
    const share = Math.min((this.radius * 1.42 + 2) / (distance(at, end) || 1), 1);
    Object.assign(this.context, { strokeStyle: this.colours[colour], lineWidth: 1.8 });
    this.context.stroke(new Outline(`M${at.x + (end.x - at.x) * share} ${at.y + (end.y - at.y) * share}L${end.x} ${end.y}`));
  }

  vertex(at, style, label, { state, target, dimmed, dropped } = {}) {
    const { radius, colours } = this;
    this.placed(at, (context) => {
      const outline = this.shape(style.shape, radius);
      const faded = dimmed || dropped || FADED.has(state);
      if (faded) {
        context.fillStyle = colours.page;
        context.fill(outline);
        context.globalAlpha = 0.3;
      }
      context.fillStyle = style.colour;
      context.fill(outline);
      context.globalAlpha = 1;
      if (target) {
        context.strokeStyle = colours.ink;
        context.lineWidth = Math.max(radius * 0.22, 2);
        context.stroke(outline);
      }
      if (state === "deleted" && !target) {
        Object.assign(context, { strokeStyle: colours.faint, lineWidth: 1 });
        context.setLineDash([3, 3]);
        context.stroke(outline);
      }
      if (this.fitsInside(label)) {
        context.font = `600 ${Math.min(radius * 0.86, colours.em * 1.25)}px ${colours.font}`;
        context.fillStyle = faded ? colours.ink : style.ink;
        context.globalAlpha = faded ? 0.75 : 1;
        context.fillText(label, 0, 1);
      }
    });
  }

  badges(at, { state, dropped, level, role }) {
    if (dropped) state = "deleted";
    const reach = this.radius * 0.95;
    if (BADGES[state]) this.badge({ x: at.x + reach, y: at.y + reach * 0.85 }, state);
    if (level) this.pill(this.levelBox(at, level), level, "ink");
    if (role) this.pill({ x: at.x - reach * 0.45, y: at.y - reach - 2 }, role, "accent", -1);
  }

  badge(at, state, size = Math.min(Math.max(this.radius * 0.48, 4), 11)) {
    const [colour, glyph] = BADGES[state];
    this.placed(at, (context) => {
      context.fillStyle = this.colours[colour];
      context.fill(this.shape("dot", size));
      context.scale(size, size);
      context.strokeStyle = this.colours.page;
      context.lineWidth = state === "fairest" ? 0.36 : 0.2;
      context.stroke(new Outline(glyph));
    });
  }

  // A long level is centred over its vertex, where it reaches the fewest others. It never leaves the canvas.
  levelBox(at, level) {
    const [{ width: w, size }, reach] = [this.measurePill(level), this.radius * 0.95];
    const isLong = level.length > LONGEST_BESIDE;
    const x = isLong ? at.x : at.x + reach * 0.55 + w / 2;
    const isInView = at.x >= 0 && at.x <= this.width;
    return { x: isInView ? Math.max(Math.min(x, this.width - w / 2), w / 2) : x, y: at.y - reach - (isLong ? size * 0.6 : 2), w, h: size + 4 };
  }

  measurePill(text) {
    const size = this.colours.em * (this.radius < 9 ? 0.72 : 0.84);
    this.context.font = `700 ${size}px ${this.colours.font}`;
    return { size, width: Math.max(this.context.measureText(text).width + 8, size + 4) };
  }

  // `side` is 1 to grow rightwards from the point, -1 leftwards, and 0 to centre on it.
  pill(at, text, colour, side = 0) {
    const { context, colours } = this;
    const { size, width } = this.measurePill(text);
    const x = at.x + (side * width) / 2;
    context.fillStyle = colours[colour];
    context.beginPath();
    context.roundRect(x - width / 2, at.y - size / 2 - 2, width, size + 4, 5);
    context.fill();
    context.fillStyle = colours.page;
    context.fillText(text, x, at.y + 0.5);
  }

  labelWidth(text) {
    this.context.font = `500 ${this.colours.em * 0.88}px ${this.colours.font}`;
    return this.context.measureText(text).width;
  }

  label(at, text, dimmed) {
    const { context, colours } = this;
    context.font = `500 ${colours.em * 0.88}px ${colours.font}`;
    context.strokeStyle = colours.page;
    context.lineWidth = 3.5;
    context.strokeText(text, at.x, at.y);
    context.fillStyle = dimmed ? colours.faint : colours.ink;
    context.fillText(text, at.x, at.y);
  }

  cross(at, reach) {
    this.placed(at, (context) => {
      Object.assign(context, { strokeStyle: this.colours.bad, lineWidth: Math.min(reach / 2, 2.5) });
      context.stroke(new Outline(`M${-reach} ${-reach}L${reach} ${reach}M${reach} ${-reach}L${-reach} ${reach}`));
    });
  }

  shape(name, radius) {
    const key = name + radius;
    if (!this.shapes.has(key)) this.shapes.set(key, new Outline(shapePath(name, radius)));
    return this.shapes.get(key);
  }

  placed(at, draw) {
    this.context.save();
    this.context.translate(at.x, at.y);
    draw(this.context);
    this.context.restore();
  }
}
