// A motif, or a part of one, as SVG.
import { edgeLines, relationsOf } from "./condition_text.js";
import { shorten, svg } from "./dom.js";
import { arrow, fitting, onScreen, shapePath } from "./geometry.js";

const UNKNOWN = { shape: "dot", colour: "#b9bec9", ink: "#10141c" };

export const styleOf = (types, name) => types.find((style) => style.name === name) ?? UNKNOWN;

export function vertexSvg(at, style, radius, label, { target, classes = "", ...attributes } = {}, ...extras) {
  const size = radius * (label.length > 3 ? 0.66 : 0.88);
  return svg(
    "g",
    { class: `vertex ${classes}`, transform: `translate(${at.x} ${at.y})`, ...attributes },
    svg("circle", { class: "halo", r: radius * 1.45 }),
    svg("path", { class: "body", d: shapePath(style.shape, radius), fill: style.colour }),
    target && svg("path", { class: "target-border", d: shapePath(style.shape, radius), "stroke-width": Math.max(radius * 0.2, 2) }),
    radius >= 8 && svg("text", { fill: style.ink, "font-size": size, dy: "0.36em" }, shorten(label, 5)),
    extras,
  );
}

export const swatch = (style) =>
  svg("svg", { viewBox: "-10 -10 20 20", class: "swatch", "aria-hidden": "true" }, svg("path", { d: shapePath(style.shape, 7), fill: style.colour }));

// Edges between the same two vertices bow apart.
export function edgePaths(edges, pointOf, radius) {
  const pair = (edge) => JSON.stringify([edge.source, edge.target].sort());
  return edges.map((edge) => {
    const twins = edges.filter((other) => pair(other) === pair(edge));
    const bend = (twins.indexOf(edge) - (twins.length - 1) / 2) * radius * 1.1 * (edge.source < edge.target ? 1 : -1);
    return arrow(pointOf(edge.source), pointOf(edge.target), radius * 1.2, edge.directed ? 3 + radius * 0.4 : 0, bend);
  });
}

export const conditionSvg = (text, x, y, linesDown) =>
  svg("text", { class: "note condition", x, y, dy: `${linesDown * 1.15}em` }, svg("title", {}, text), shorten(text, 24));

export function edgeSvg(path, edge, { classes = "", ...attributes } = {}, ...extras) {
  const middle = path.at(0.5);
  const relations = relationsOf(edge).join("|");
  const label = !edge.isBare && (edge.forbidden ? `no ${relations || "edge"}` : relations);
  return svg(
    "g",
    { class: `edge ${classes} ${edge.forbidden ? "forbidden" : ""}`, ...attributes },
    svg("path", { class: "shaft", d: path.shaft }),
    edge.directed && svg("path", { class: "head", d: path.head }),
    edge.forbidden && svg("path", { class: "cross", d: `M${middle.x - 6} ${middle.y - 6}l12 12m0 -12l-12 12` }),
    label && svg("text", { class: "note", x: middle.x, y: middle.y, dy: edge.forbidden ? "-0.8em" : "-0.45em" }, shorten(label, 18)),
    edgeLines(edge).map((line, at) => conditionSvg(line, middle.x, middle.y, at + (label ? 0.9 : 0.35))),
    extras,
  );
}

export function sketchSvg(sketch, types, width, height, radius, litRole) {
  // Each axis is fitted by itself: a low box should flatten a motif, not shrink it.
  const margin = radius * 1.5;
  const across = fitting(sketch.vertices, width, Infinity, margin, 0, radius / 20);
  const down = fitting(sketch.vertices, Infinity, height, 0, margin, across.scale * 1.2);
  const points = new Map(sketch.vertices.map((vertex) => [vertex.name, { x: onScreen(across, vertex).x, y: onScreen(down, vertex).y }]));
  const edges = radius < 8 ? sketch.edges.map((edge) => ({ ...edge, conditions: [], isBare: true })) : sketch.edges;
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, class: "sketch", "aria-hidden": "true" },
    edgePaths(edges, (name) => points.get(name), radius).map((path, at) => edgeSvg(path, edges[at])),
    sketch.vertices.map(({ name, type }) =>
      vertexSvg(points.get(name), styleOf(types, type), radius, name, { target: name === sketch.target, classes: name === litRole ? "lit" : "" }),
    ),
  );
}
