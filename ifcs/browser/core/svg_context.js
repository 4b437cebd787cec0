// @ts-check
// As much of a canvas's 2D context as Painter uses, writing SVG. So a saved picture is drawn by the same code.
import { svg } from "./dom.js";

/** @typedef {{ d: string }} Outline */

export class SvgContext {
  fillStyle = "";
  strokeStyle = "";
  lineWidth = 1;
  lineCap = "round";
  globalAlpha = 1;
  font = "";
  transform = "";
  /** @type {number[]} */
  dash = [];
  #open = "";
  /** @type {object[]} */
  #saved = [];
  #ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  element = svg("g", { "text-anchor": "middle", "stroke-linejoin": "round" });

  setTransform() {}

  clearRect() {}

  save() {
    this.#saved.push({ ...this });
  }

  restore() {
    Object.assign(this, this.#saved.pop());
  }

  translate(/** @type {number} */ x, /** @type {number} */ y) {
    this.transform += `translate(${x} ${y})`;
  }

  scale(/** @type {number} */ x, /** @type {number} */ y) {
    this.transform += `scale(${x} ${y})`;
  }

  setLineDash(/** @type {number[]} */ dash) {
    this.dash = dash;
  }

  beginPath() {
    this.#open = "";
  }

  moveTo(/** @type {number} */ x, /** @type {number} */ y) {
    this.#open += `M${x} ${y}`;
  }

  lineTo(/** @type {number} */ x, /** @type {number} */ y) {
    this.#open += `L${x} ${y}`;
  }

  /** @param {number[]} box */
  roundRect(...box) {
    const [x, y, width, height, r] = box;
    const [across, down] = [width - 2 * r, height - 2 * r];
    const corner = (/** @type {number} */ dx, /** @type {number} */ dy) => `a${r} ${r} 0 0 1 ${dx * r} ${dy * r}`;
    this.#open += `M${x + r} ${y}h${across}${corner(1, 1)}v${down}${corner(-1, 1)}`;
    this.#open += `h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}Z`;
  }

  /** @param {Outline} [outline] */
  fill(outline) {
    this.#add("path", { d: outline?.d ?? this.#open, fill: this.fillStyle });
  }

  /** @param {Outline} [outline] */
  stroke(outline) {
    this.#add("path", { d: outline?.d ?? this.#open, ...this.#line() });
  }

  fillText(/** @type {string} */ text, /** @type {number} */ x, /** @type {number} */ y) {
    this.#add("text", { x, y, dy: "0.35em", style: `font:${this.font}`, fill: this.fillStyle }, text);
  }

  strokeText(/** @type {string} */ text, /** @type {number} */ x, /** @type {number} */ y) {
    this.#add("text", { x, y, dy: "0.35em", style: `font:${this.font}`, ...this.#line() }, text);
  }

  measureText(/** @type {string} */ text) {
    this.#ruler.font = this.font;
    return this.#ruler.measureText(text);
  }

  #line() {
    const look = { stroke: this.strokeStyle, "stroke-width": this.lineWidth, "stroke-linecap": this.lineCap };
    return { fill: "none", ...look, "stroke-dasharray": this.dash.join(" ") || undefined };
  }

  #add(/** @type {string} */ tag, /** @type {object} */ attributes, text = "") {
    const opacity = this.globalAlpha < 1 ? this.globalAlpha : undefined;
    // XML has no way to hold control characters.
    const plain = text.replace(/\p{Cc}/gu, " ");
    this.element.append(svg(tag, { ...attributes, opacity, transform: this.transform || undefined }, plain));
  }
}
