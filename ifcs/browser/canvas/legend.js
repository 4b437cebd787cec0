// Legend entries, drawn by the painter that draws the real thing.
import { html } from "../core/dom.js";
import { Painter } from "./painter.js";

const NEUTRAL = { shape: "dot", colour: "#a9b0bf" };

function entry(text, colours, widthInEms, draw) {
  const [width, height] = [widthInEms * colours.em, 1.4 * colours.em];
  const canvas = html("canvas", { style: `width:${widthInEms}em;height:1.4em`, "aria-hidden": "true" });
  draw(new Painter(canvas, width, height, colours, colours.em * 0.42), { x: width / 2, y: height / 2 }, width);
  return html("span", { class: "entry" }, canvas, text);
}

export const typeEntries = (types, colours) =>
  types.map((style) => entry(style.name, colours, 1.3, (painter, at) => painter.vertex(at, style, "")));

const MARKS = {
  target: ["target", (painter, at) => painter.vertex(at, NEUTRAL, "", { target: true })],
  ringed: ["named above", (painter, at) => Object.assign(painter, { radius: painter.radius * 0.7 }).ring(at)],
  level: ["level", (painter, at) => painter.pill(at, "2", "ink")],
  ...Object.fromEntries(
    Object.entries({ deleted: "deleted", checked: "checked", due: "to recheck", pruned: "pruned", small: "too small", fairest: "fairest" }).map(
      ([state, text]) => [state, [text, (painter, at) => painter.badge(at, state, painter.radius * 1.2)]],
    ),
  ),
};

export const markEntries = (names, colours) => names.map((name) => entry(MARKS[name][0], colours, 1.3, MARKS[name][1]));

export const lineEntry = (text, kind, colours) =>
  entry(text, colours, 2, (painter, at, width) => {
    painter.radius = 12;
    painter.line({ x: -11, y: at.y }, { x: width + 11, y: at.y }, kind, { directed: false });
  });
