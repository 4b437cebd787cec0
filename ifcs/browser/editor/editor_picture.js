// The editor's drawing as SVG. Each part says in data attributes what a press on it means.
import { vertexLines } from "../core/condition_text.js";
import { svg } from "../core/dom.js";
import { arrow } from "../core/geometry.js";
import { whyHopeless } from "./inspector.js";
import { conditionSvg, edgePaths, edgeSvg, styleOf, vertexSvg } from "../core/sketch_svg.js";

export function editorPicture(editor) {
  const { drawing, radius, gesture } = editor;
  const { sketch } = drawing;
  const hopeless = editor.hopelessEdges();
  const edges = edgePaths(sketch.edges, (name) => editor.pointOf(name), radius).map((path, at) =>
    edgePicture(editor, path, at, hopeless.includes(sketch.edges[at])),
  );
  const band = gesture?.kind === "connect" && gesture.moved && arrow(editor.pointOf(gesture.name), gesture.at, 0, 0);
  const ghost = gesture?.kind === "add" && gesture.moved && vertexSvg(gesture.at, styleOf(editor.data.types, gesture.type), radius, "");
  const invitation = svg("text", { class: "invitation", x: "50%", y: "50%" }, "Click a type above, or drag it here, to add a vertex.");
  return [
    !sketch.vertices.length && invitation,
    edges,
    band && svg("path", { class: "band", d: band.shaft }),
    sketch.vertices.map((vertex) => vertexPicture(editor, vertex)),
    ghost,
  ];
}

function edgePicture(editor, path, at, isHopeless) {
  const edge = editor.drawing.sketch.edges[at];
  const middle = path.at(0.5);
  return edgeSvg(
    path,
    edge,
    {
      classes: `${editor.selected?.edge === at ? "selected" : ""} ${isHopeless ? "hopeless" : ""}`,
      "data-edge": at,
      tabindex: 0,
      role: "button",
      "aria-label": `${edge.forbidden ? "Forbidden edge" : "Edge"} ${edge.source} ${edge.directed ? "to" : "and"} ${edge.target}`,
    },
    svg("path", { class: "grip", d: path.shaft }),
    isHopeless &&
      svg(
        "g",
        { class: "warning", transform: `translate(${middle.x} ${middle.y + (edge.relation ? 8 : 0)})` },
        svg("title", {}, whyHopeless(editor.drawing, edge)),
        svg("circle", { r: 8 }),
        svg("text", { dy: "0.36em" }, "!"),
      ),
  );
}

// Where a vertex's caption and its two knobs go: the directions, in degrees, most clear of its edges.
function freeSides(editor, name) {
  const here = editor.pointOf(name);
  const neighbours = editor.drawing.sketch.edges.flatMap(({ source, target }) => (source === name ? [target] : target === name ? [source] : []));
  const taken = neighbours.map((other) => editor.pointOf(other)).map(({ x, y }) => (Math.atan2(y - here.y, x - here.x) * 180) / Math.PI);
  const clearance = (angle) => Math.min(44, ...taken.map((other) => Math.abs(((angle - other + 540) % 360) - 180)));
  const take = (angles) => {
    taken.push(angles.reduce((best, angle) => (clearance(angle) > clearance(best) ? angle : best)));
    return taken.at(-1);
  };
  const hasEdgeTowards = (sign) => taken.some((angle) => angle * sign > 25 && angle * sign < 155);
  const caption = hasEdgeTowards(1) && !hasEdgeTowards(-1) ? -90 : 90;
  taken.push(caption, caption - 25, caption + 25);
  return { caption, connect: take([0, -45, 45, -90, 90, 180, -135, 135]), target: take([180, -135, 135, -90, 90, -45, 45, 0]) };
}

function knob(action, title, angle, reach, size, glyph) {
  return svg(
    "g",
    { class: `knob ${action}`, "data-action": action, transform: `rotate(${angle}) translate(${reach}) rotate(${-angle})` },
    svg("title", {}, title),
    svg("circle", { r: size }),
    glyph,
  );
}

function vertexPicture(editor, { name, type }) {
  const { drawing, radius, data, gesture } = editor;
  const isTarget = drawing.sketch.target === name;
  const [reach, size] = [radius * 1.6, Math.max(radius * 0.4, 7)];
  const sides = freeSides(editor, name);
  const mark = (Object.hasOwn(data.marks ?? {}, name) && data.marks[name]) || {};
  const states = [editor.selected?.vertex === name && "selected", gesture?.over === name && "lit", mark.state];
  const caption = drawing.hasTarget ? `${type}${isTarget ? " · target" : ""}` : mark.text;
  return vertexSvg(
    editor.pointOf(name),
    styleOf(data.types, type),
    radius,
    name,
    {
      target: isTarget,
      classes: states.filter(Boolean).join(" "),
      "data-vertex": name,
      tabindex: 0,
      role: "button",
      "aria-label": `Vertex ${name}, ${type}${isTarget ? ", target" : ""}`,
    },
    caption && svg("text", { class: "note", y: radius * 1.2 * Math.sign(sides.caption), dy: sides.caption > 0 ? "0.95em" : "-0.3em" }, caption),
    vertexLines(drawing.sketch, name).map((line, at, lines) =>
      conditionSvg(line, 0, radius * 1.2 * Math.sign(sides.caption), sides.caption > 0 ? at + 1.85 : at - lines.length - 0.3),
    ),
    knob("connect", "Drag to another vertex, or to an empty spot", sides.connect, reach, size, svg("path", { d: "M-4 0H4M0-4V4" })),
    drawing.hasTarget && !isTarget && knob("target", "Mark as the target", sides.target, reach, size, svg("circle", { r: size * 0.4 })),
  );
}
