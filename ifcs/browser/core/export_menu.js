// @ts-check
// Save what is on screen: its picture as SVG or PNG, or the whole player as a page that opens at this step.
import { button, html, svg } from "./dom.js";
import { SvgContext } from "./svg_context.js";

const SHARPNESS = 3; // pixels of a PNG for each of the screen's

/**
 * @typedef {object} Host
 * @property {() => { name: string, caption: string, canvases: any[] }} figure
 * @property {() => any} snapshot the data with which it would open as it is now
 */

/** @param {string} name @param {Blob | null} contents */
export function download(name, contents) {
  const href = URL.createObjectURL(contents ?? new Blob());
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The canvases side by side, above the caption. @param {ReturnType<Host["figure"]>} figure */
function figureSvg({ caption, canvases }) {
  const { colours } = canvases[0];
  const height = Math.max(...canvases.map(({ camera }) => camera.height));
  const context = new SvgContext();
  let width = 0;
  for (const canvas of canvases) {
    context.save();
    context.translate(width, (height - canvas.camera.height) / 2);
    canvas.copyTo(context);
    context.restore();
    width += canvas.camera.width;
  }
  Object.assign(context, { font: `500 ${colours.em * 1.1}px ${colours.font}`, fillStyle: colours.ink, globalAlpha: 1 });
  const lines = [""];
  for (const word of caption.split(" ")) {
    if (context.measureText(`${lines.at(-1)} ${word}`).width > width * 0.85) lines.push(word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  for (const [at, line] of lines.entries()) context.fillText(line, width / 2, height + colours.em * 1.4 * (at + 0.6));
  const size = { width, height: Math.ceil(height + colours.em * 1.4 * (lines.length + 0.6)) };
  const page = svg("rect", { ...size, fill: colours.page });
  const root = svg("svg", { ...size, viewBox: `0 0 ${size.width} ${size.height}` }, page, context.element);
  return { ...size, text: new XMLSerializer().serializeToString(root) };
}

/** @param {Host} host */
function saveSvg(host) {
  download(`${host.figure().name}.svg`, new Blob([figureSvg(host.figure()).text], { type: "image/svg+xml" }));
}

/** @param {Host} host */
async function savePng(host) {
  const [{ name }, { text, width, height }, image] = [host.figure(), figureSvg(host.figure()), new Image()];
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = html("canvas", { width: width * SHARPNESS, height: height * SHARPNESS });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((/** @type {Blob | null} */ blob) => download(`${name}.png`, blob));
}

/** @param {Host} host */
function savePage(host) {
  /** @type {{ page: string }} */
  const { page, ...data } = host.snapshot();
  const alone = { ...data, reserve: 1, linksSteps: false, next: undefined, canWrite: false, writing: undefined };
  const script = `(${/** @type {any} */ (globalThis).ifcsLibrary})();`.replaceAll("</script", "<\\/script");
  const json = JSON.stringify(alone).replaceAll("<", "\\u003c");
  const text = page.replace(/\{\{(script|data)\}\}/g, (_, name) => (name === "script" ? script : json));
  download("walkthrough.html", new Blob([text], { type: "text/html" }));
}

export class ExportMenu {
  /** @param {Host} host */
  constructor(host) {
    const choice = (/** @type {string} */ label, /** @type {(host: Host) => unknown} */ save) =>
      button(label, () => {
        this.element.open = false;
        save(host);
      });
    this.pageButton = choice("Page that plays offline", savePage);
    const choices = [choice("Picture as SVG", saveSvg), choice("Picture as PNG", savePng), this.pageButton];
    this.element = html("details", { class: "export" }, html("summary", {}, "Export"), html("div", {}, choices));
  }

  /** @param {{ page?: string }} data */
  update({ page }) {
    this.pageButton.hidden = !page;
  }
}
