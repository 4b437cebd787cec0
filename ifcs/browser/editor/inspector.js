// The editor's bottom bar: controls for whatever is selected, or else how to draw.
import { relationsOf } from "../core/condition_text.js";
import { button, html, select } from "../core/dom.js";

export function inspect(editor) {
  const { selected, drawing } = editor;
  if (selected?.vertex !== undefined) return vertexControls(editor, selected.vertex);
  if (selected?.edge !== undefined) return edgeControls(editor, drawing.sketch.edges[selected.edge]);
  const hopeless = editor.hopelessEdges()[0];
  if (hopeless) return html("span", { class: "flag", role: "status" }, whyHopeless(drawing, hopeless));
  const hint = drawing.hasTarget
    ? "Drag + to connect. Click ◎ to mark the target. Click a vertex or edge to add a condition."
    : "Drag + to connect. Click a vertex or edge to change or delete it.";
  return html("span", { class: "hint" }, hint);
}

export function whyHopeless(drawing, edge) {
  const [from, to] = [drawing.typeOf(edge.source), drawing.typeOf(edge.target)];
  const kind = edge.relation === null ? "edge" : `'${relationsOf(edge).join("|")}' edge`;
  const way = edge.directed ? `from ${from} to ${to}` : `between ${from} and ${to}`;
  return `${edge.source}–${edge.target} can never match: the graph has no ${kind} ${way}.`;
}

const conditionsButton = (editor) =>
  editor.drawing.hasTarget && button("Conditions", () => editor.panel.open(), { class: "opens-conditions", title: "C" });

function vertexControls(editor, name) {
  const { drawing, data } = editor;
  const { sketch } = drawing;
  const types = new Set([...data.types.map((style) => style.name), drawing.typeOf(name)]);
  const others = sketch.vertices.filter((vertex) => vertex.name !== name).map((vertex) => [vertex.name, vertex.name]);
  const retype = (type) => editor.edit((copy) => drawing.retype(copy, name, type));
  return [
    html("b", {}, name),
    select("Type", [...types].map((type) => [type, type]), drawing.typeOf(name), retype),
    select("Connect to", [[null, "Connect to…"], ...others], null, (other) => editor.edit((copy) => drawing.connect(copy, name, other))),
    conditionsButton(editor),
    drawing.hasTarget && button("Make target", () => editor.markTarget(name), { title: "T", disabled: sketch.target === name }),
    button("Delete", () => editor.deleteSelected(), { title: "Delete" }),
  ];
}

function edgeControls(editor, edge) {
  const { drawing } = editor;
  const relations = new Set([...drawing.relationsAlong({ ...edge, directed: false }), edge.relation]);
  relations.delete(null);
  const options = [[null, drawing.hasTarget ? "Any relation" : "No relation"], ...[...relations].map((name) => [name, name])];
  const current = edge.alternatives?.length ? relationsOf(edge) : edge.relation;
  if (current !== edge.relation) options.push([current, current.join(" or ")]);
  return [
    html("b", {}, `${edge.source} ${edge.directed ? "→" : "—"} ${edge.target}`),
    button("Flip", () => editor.flipSelected(), { title: "F", disabled: !edge.directed }),
    drawing.hasTarget && button("Either way", () => editor.toggleEitherWay(), { title: "E", "aria-pressed": String(!edge.directed) }),
    relations.size > 0 && select("Relation", options, current, (relation) => relation === current || editor.changeSelectedEdge({ relation, alternatives: [] })),
    conditionsButton(editor),
    drawing.hasTarget && button("Forbid", () => editor.toggleForbidden(), { title: "N", "aria-pressed": String(Boolean(edge.forbidden)) }),
    button("Delete", () => editor.deleteSelected(), { title: "Delete" }),
    editor.hopelessEdges().includes(edge) && html("span", { class: "flag", title: whyHopeless(drawing, edge) }, "Can never match"),
  ];
}
