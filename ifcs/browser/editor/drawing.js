// What the editor holds: a sketch, the changes that can be made to it, and their history.
import { relationsOf } from "../core/condition_text.js";

// Histories outlive their editors, so that Undo still works after a visit to another page.
const histories = new Map();

const sameEdge = (a, b) =>
  a.directed === b.directed &&
  !a.forbidden === !b.forbidden &&
  JSON.stringify([relationsOf(a), a.conditions ?? []]) === JSON.stringify([relationsOf(b), b.conditions ?? []]) &&
  ((a.source === b.source && a.target === b.target) || (!a.directed && a.source === b.target && a.target === b.source));

// The server fills in the fields that are left out here, which is no change.
const isEmpty = (value) => value === false || value?.length === 0;
const essence = (sketch) =>
  JSON.stringify(sketch, (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).filter(([, each]) => !isEmpty(each)).sort()) : value,
  );

export class Drawing {
  // `schema` rows are [source type, target type, relation], commonest first.
  constructor({ key, sketch, schema, prefix, hasTarget }) {
    if (!histories.has(key)) histories.set(key, { past: [], future: [], sketch });
    Object.assign(this, { history: histories.get(key), schema, prefix, hasTarget });
  }

  get sketch() {
    return this.history.sketch;
  }

  // Returns whether anything changed.
  replace(sketch) {
    const { history } = this;
    if (essence(sketch) === essence(history.sketch)) return false;
    history.past.push(history.sketch);
    Object.assign(history, { sketch, future: [] });
    return true;
  }

  // One undoable step: `change` edits a copy.
  edit(change) {
    const copy = structuredClone(this.sketch);
    change(copy);
    copy.edges = copy.edges.filter((edge, at) => copy.edges.findIndex((other) => sameEdge(edge, other)) === at);
    return this.replace(copy);
  }

  travel(from, to) {
    if (!this.history[from].length) return false;
    this.history[to].push(this.sketch);
    this.history.sketch = this.history[from].pop();
    return true;
  }

  addVertex(sketch, type, { x, y }) {
    let number = 1;
    while (sketch.vertices.some((vertex) => vertex.name === this.prefix + number)) number++;
    sketch.vertices.push({ name: this.prefix + number, type, x, y });
    if (this.hasTarget) sketch.target ??= this.prefix + number;
    return this.prefix + number;
  }

  removeVertex(sketch, name) {
    sketch.vertices = sketch.vertices.filter((vertex) => vertex.name !== name);
    sketch.edges = sketch.edges.filter((edge) => edge.source !== name && edge.target !== name);
    this.dropComparisons(sketch, name);
    if (sketch.target === name) sketch.target = null;
  }

  // Another type has other attributes, so the conditions go.
  retype(sketch, name, type) {
    Object.assign(sketch.vertices.find((vertex) => vertex.name === name), { type, conditions: [] });
    this.dropComparisons(sketch, name);
  }

  dropComparisons(sketch, name) {
    sketch.comparisons = (sketch.comparisons ?? []).filter((each) => each.role !== name && each.other_role !== name);
  }

  // The edge runs as it was drawn, unless the data has such edges only the other way.
  connect(sketch, from, to) {
    const drawn = { source: from, target: to, directed: true, relation: null };
    const turned = { ...drawn, source: to, target: from };
    sketch.edges.push(!this.canMatch(drawn, sketch) && this.canMatch(turned, sketch) ? turned : drawn);
  }

  typeOf(name, sketch = this.sketch) {
    return sketch.vertices.find((vertex) => vertex.name === name).type;
  }

  // The relations of the graph's edges that run between these types as `edge` does.
  relationsAlong(edge, sketch = this.sketch) {
    const [from, to] = [this.typeOf(edge.source, sketch), this.typeOf(edge.target, sketch)];
    const fits = ([source, target]) => (source === from && target === to) || (!edge.directed && source === to && target === from);
    return this.schema.filter(fits).map((row) => row[2]);
  }

  canMatch(edge, sketch = this.sketch) {
    return this.relationsAlong(edge, sketch).some((relation) => edge.relation === null || relationsOf(edge).includes(relation));
  }

  likelyNeighbourType(type) {
    const row = this.schema.find(([source, target]) => source === type || target === type);
    return row ? row[row[0] === type ? 1 : 0] : type;
  }
}
