// One picture of a graph, with marks from the server.
import { GraphCanvas } from "./canvas.js";
import { html, iconButton, put } from "../core/dom.js";
import { markEntries, typeEntries } from "./legend.js";

export class Viewer {
  constructor(root, emit) {
    this.root = root;
    this.canvas = new GraphCanvas("Graph", (id) => id !== undefined && emit(id));
    this.legend = html("div", { class: "legend" });
    const enlarge = iconButton("fullScreen", "Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen()));
    put(root, this.canvas.element, this.legend, enlarge);
  }

  update(data) {
    this.root.style.height = data.height ?? `calc(100vh - ${data.reserve}rem)`;
    this.canvas.element.setAttribute("aria-label", data.description);
    const sceneKey = JSON.stringify(data.scene);
    if (sceneKey !== this.sceneKey) this.canvas.setScene(data.scene, data.importantKind);
    this.sceneKey = sceneKey;
    this.canvas.refreshTheme();
    const { colours } = this.canvas;
    put(this.legend, data.scene.types.length <= 12 && typeEntries(data.scene.types, colours), markEntries(data.legend, colours), html("span", { class: "hint" }, data.hint));
    this.canvas.show({ marks: new Map(data.marks), lines: data.lines, dim: data.dim });
  }

  destroy() {
    this.canvas.destroy();
  }
}
