// Draw a motif, or a small graph, with the mouse or the keyboard.
import { ConditionPanel } from "./condition_panel.js";
import { vertexLines } from "../core/condition_text.js";
import { button, clamp, emSize, html, iconButton, put, svg } from "../core/dom.js";
import { Drawing } from "./drawing.js";
import { editorPicture } from "./editor_picture.js";
import { distance, fitting, inWorld, onScreen } from "../core/geometry.js";
import { inspect } from "./inspector.js";
import { applyMotifTextOnEnter } from "./motif_field.js";
import { swatch } from "../core/sketch_svg.js";

const DRAG_THRESHOLD = 4;
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Editor {
  constructor(root, emit) {
    Object.assign(this, { root, emit });
    this.palette = html("div", { class: "palette" });
    this.undoButton = iconButton("undo", "Undo", () => this.travel("past", "future"), "Ctrl+Z");
    this.redoButton = iconButton("redo", "Redo", () => this.travel("future", "past"), "Ctrl+Y");
    const clear = button("Clear", () => this.edit((copy) => Object.assign(copy, { vertices: [], edges: [], comparisons: [], target: null }), null));
    this.board = svg("svg", { class: "board sketch", tabindex: -1, role: "group", "aria-label": "Drawing" });
    this.inspector = html("div", { class: "inspector" });
    this.panel = new ConditionPanel(this);
    put(root, html("div", { class: "tools" }, this.palette, this.undoButton, this.redoButton, clear), this.board, this.inspector, this.panel.element);
    document.addEventListener("keydown", applyMotifTextOnEnter, { capture: true });

    this.board.addEventListener("pointerdown", (event) => this.press(event));
    root.addEventListener("pointermove", (event) => this.drag(event));
    root.addEventListener("pointerup", () => this.release());
    root.addEventListener("pointercancel", () => this.abandonGesture());
    root.addEventListener("keydown", (event) => this.key(event));
    this.resizing = new ResizeObserver(() => this.data && this.refit());
    this.resizing.observe(this.board);
  }

  update(data) {
    const isNew = data.key !== this.data?.key;
    const isReplaced = isNew || data.revision !== this.data.revision;
    this.data = data;
    if (isNew) {
      this.drawing = new Drawing(data);
      put(this.palette, html("span", { class: "hint" }, "Add"), data.types.map((style) => this.chip(style)));
    }
    // Otherwise the server is only echoing, and may be behind what is drawn here.
    if (isReplaced) {
      this.drawing.replace(data.sketch);
      this.selected = this.gesture = undefined;
      this.panel.element.hidden = true;
      this.refit();
    } else if (!this.gesture) this.renderBoard();
    this.panel.update();
  }

  chip(style) {
    const add = (event) => event.detail === 0 && this.addVertex(style.name, this.freeSpot()); // by keyboard
    const onpointerdown = (event) => this.begin(event, { kind: "add", type: style.name });
    return button([swatch(style), style.name], add, { onpointerdown, "aria-label": `Add ${style.name}`, title: "Click, or drag onto the canvas" });
  }

  refit() {
    const { vertices } = this.drawing.sketch;
    const lines = Math.max(0, ...vertices.map(({ name }) => vertexLines(this.drawing.sketch, name).length));
    this.root.style.height = `calc(${this.data.height} + ${2 * lines}em)`; // room for conditions, above and below
    const { width, height } = this.board.getBoundingClientRect();
    this.radius = emSize(this.root) * (this.drawing.hasTarget ? (vertices.length > 7 ? 1.1 : 1.35) : 1.1);
    this.root.classList.toggle("crowded", !this.drawing.hasTarget);
    this.camera = fitting(vertices, width, height, this.radius * (lines ? 4 : 3), this.radius * (2.5 + 0.75 * lines), this.radius / 16);
    this.render();
  }

  render() {
    this.renderBoard();
    const focused = this.root.getRootNode().activeElement;
    const at = [...this.inspector.children].indexOf(focused);
    put(this.inspector, inspect(this));
    if (at >= 0) (this.inspector.children[at]?.matches("select, button:enabled") ? this.inspector.children[at] : this.board).focus();
    this.undoButton.disabled = !this.drawing.history.past.length;
    this.redoButton.disabled = !this.drawing.history.future.length;
  }

  renderBoard() {
    const focused = this.root.getRootNode().activeElement;
    const hadFocus = focused !== this.board && this.board.contains(focused);
    put(this.board, editorPicture(this));
    if (!hadFocus) return;
    const same = (part) => ["vertex", "edge"].every((name) => part.dataset[name] === focused.dataset[name]);
    ([...this.board.querySelectorAll("[role=button]")].find(same) ?? this.board).focus({ preventScroll: true });
  }

  pointOf(name) {
    const { gesture } = this;
    if (gesture?.kind === "move" && gesture.moved && gesture.name === name && !gesture.over) return this.inside(gesture.at);
    return onScreen(this.camera, this.drawing.sketch.vertices.find((vertex) => vertex.name === name));
  }

  inside({ x, y }) {
    const margin = this.radius * 2;
    return { x: clamp(x, margin, this.camera.width - margin), y: clamp(y, margin, this.camera.height - margin) };
  }

  hopelessEdges() {
    return this.drawing.hasTarget ? this.drawing.sketch.edges.filter((edge) => !edge.forbidden && !this.drawing.canMatch(edge)) : [];
  }

  // The first place along a zigzag that is clear of the other vertices, or else the emptiest.
  freeSpot() {
    const { width, height } = this.camera;
    const spots = [[0.27, 0.73], [0.73, 0.27], [0.5, 0.5]].flatMap((rows) =>
      [1, 2, 3, 4, 5].map((column) => ({ x: (width * (column - 0.35)) / 5.3, y: height * rows[(column + 1) % 2] })),
    );
    const room = (spot) => Math.min(...this.drawing.sketch.vertices.map(({ name }) => distance(spot, this.pointOf(name))));
    return spots.find((spot) => room(spot) > this.radius * 4) ?? spots.sort((a, b) => room(b) - room(a))[0];
  }

  // `selected`, if given, becomes the selection.
  edit(change, selected = this.selected) {
    const edgesBefore = this.drawing.sketch.edges.length;
    const changed = this.drawing.edit(change);
    this.selected = selected?.edge !== undefined && this.drawing.sketch.edges.length < edgesBefore ? undefined : selected;
    this.settle(changed);
  }

  travel(from, to) {
    this.selected = undefined;
    const changed = this.drawing.travel(from, to);
    const strays = ({ name }) => distance(this.pointOf(name), this.inside(this.pointOf(name))) > 2;
    if (this.drawing.sketch.vertices.some(strays)) this.refit();
    this.settle(changed);
    this.board.focus({ preventScroll: true });
  }

  settle(changed) {
    this.render();
    if (changed) this.report();
  }

  report(more = {}) {
    this.emit({ sketch: this.drawing.sketch, revision: this.data.revision, ...more });
  }

  addVertex(type, at, joinedTo) {
    if (this.drawing.sketch.vertices.length >= this.data.most) {
      this.render();
      return put(this.inspector, html("span", { class: "flag", role: "status" }, `The most is ${this.data.most} vertices.`));
    }
    this.edit((copy) => {
      const name = this.drawing.addVertex(copy, type, inWorld(this.camera, this.inside(at)));
      if (joinedTo) this.drawing.connect(copy, joinedTo, name);
    }, null);
  }

  moveVertex(name, at) {
    this.edit((copy) => Object.assign(copy.vertices.find((vertex) => vertex.name === name), inWorld(this.camera, this.inside(at))));
  }

  markTarget(name) {
    this.edit((copy) => (copy.target = name));
  }

  deleteSelected() {
    const { vertex, edge } = this.selected;
    this.edit((copy) => (vertex === undefined ? copy.edges.splice(edge, 1) : this.drawing.removeVertex(copy, vertex)), null);
  }

  changeSelectedEdge(change) {
    this.edit((copy) => Object.assign(copy.edges[this.selected.edge], change));
  }

  flipSelected() {
    const { source, target } = this.drawing.sketch.edges[this.selected.edge];
    this.changeSelectedEdge({ source: target, target: source });
  }

  toggleEitherWay() {
    this.changeSelectedEdge({ directed: !this.drawing.sketch.edges[this.selected.edge].directed });
  }

  toggleForbidden() {
    this.changeSelectedEdge({ forbidden: !this.drawing.sketch.edges[this.selected.edge].forbidden, conditions: [] });
  }

  partAt(element) {
    const [vertex, edge] = [element.closest("[data-vertex]")?.dataset.vertex, element.closest("[data-edge]")?.dataset.edge];
    return vertex === undefined ? edge && { edge: Number(edge) } : { vertex };
  }

  pointer(event) {
    const box = this.board.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  }

  press(event) {
    if (event.button !== 0) return;
    event.preventDefault();
    this.board.focus({ preventScroll: true });
    const [part, action] = [this.partAt(event.target), event.target.closest("[data-action]")?.dataset.action];
    if (action === "target") return this.markTarget(part.vertex);
    if (part?.vertex !== undefined) return this.begin(event, { kind: action ?? "move", name: part.vertex });
    this.selected = part;
    this.render();
  }

  begin(event, gesture) {
    if (event.button !== 0) return;
    this.gesture = { ...gesture, from: this.pointer(event), at: this.pointer(event) };
    this.root.setPointerCapture(event.pointerId);
  }

  drag(event) {
    const { gesture } = this;
    if (!gesture) return;
    gesture.at = this.pointer(event);
    gesture.moved ||= distance(gesture.from, gesture.at) > DRAG_THRESHOLD;
    const isUnder = ({ name }) => name !== gesture.name && distance(this.pointOf(name), gesture.at) < this.radius * 1.4;
    gesture.over = gesture.name && gesture.moved ? this.drawing.sketch.vertices.find(isUnder)?.name : undefined;
    this.renderBoard();
  }

  release() {
    if (!this.gesture) return;
    const { kind, name, type, at, moved, over } = this.gesture;
    this.gesture = undefined;
    const onBoard = at.x > 0 && at.x < this.camera.width && at.y > 0 && at.y < this.board.clientHeight;
    if (kind === "add") return this.addVertex(type, moved && onBoard ? at : this.freeSpot());
    if (over) return this.edit((copy) => this.drawing.connect(copy, name, over), null); // dropping a vertex on another connects too
    if (moved && kind === "move") return this.moveVertex(name, at);
    if (moved && onBoard && distance(at, this.pointOf(name)) > this.radius * 2.5) {
      return this.addVertex(this.drawing.likelyNeighbourType(this.drawing.typeOf(name)), at, name);
    }
    this.selected = { vertex: name };
    this.render();
  }

  abandonGesture() {
    this.gesture = this.selected = undefined;
    this.render();
  }

  key(event) {
    event.stopPropagation(); // Streamlit has shortcuts of its own
    const command = this.commandFor(event);
    if (!command) return;
    event.preventDefault();
    command();
  }

  commandFor(event) {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (event.ctrlKey || event.metaKey) {
      if (key === "y" || (key === "z" && event.shiftKey)) return () => this.travel("future", "past");
      return key === "z" && (() => this.travel("past", "future"));
    }
    if (key === "Escape") return () => this.abandonGesture();
    if (!this.board.contains(event.target)) return null;
    const part = this.partAt(event.target) ?? this.selected;
    const nudge = ([dx, dy]) => () => {
      const { x, y } = this.pointOf(part.vertex);
      this.moveVertex(part.vertex, { x: x + dx * this.radius, y: y + dy * this.radius });
    };
    const open = () => (this.render(), this.inspector.querySelector("select, button:enabled").focus());
    const commands = { Enter: open, " ": open, Delete: () => this.deleteSelected(), Backspace: () => this.deleteSelected() };
    if (part?.edge !== undefined) commands.f = () => this.flipSelected();
    if (part?.edge !== undefined && this.drawing.hasTarget) commands.e = () => this.toggleEitherWay();
    if (part?.edge !== undefined && this.drawing.hasTarget) commands.n = () => this.toggleForbidden();
    if (this.drawing.hasTarget) commands.c = () => this.panel.open();
    if (part?.vertex !== undefined && NUDGES[key]) commands[key] = nudge(NUDGES[key]);
    if (part?.vertex !== undefined && this.drawing.hasTarget) commands.t = () => this.markTarget(part.vertex);
    return part && commands[key] && (() => ((this.selected = part), commands[key]()));
  }

  destroy() {
    this.resizing.disconnect();
  }
}
