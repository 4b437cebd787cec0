// @ts-check
// The first answer, drawn from the server's data while Streamlit starts. The page then takes over in the same places.
import { html } from "../core/dom.js";

/** @typedef {{ parentElement: ShadowRoot, data: object }} Part */
/** @typedef {{ logo: string, question: string, headline: string, welcome: object, viewer: object }} Contents */
/** @typedef {Contents & { styles: Record<string, string>, themes: Record<string, string> }} Data */

// Of Streamlit's start. If the page has no picture by then, it has something else to say.
const MOST_MILLISECONDS = 4000;

let isOver = false;
let takeDown = () => {};

function theme() {
  let chosen = "";
  try {
    chosen = localStorage.getItem(`stActiveTheme-${location.pathname}-v2`) ?? "";
  } catch {
    // storage is switched off
  }
  const isDark = /Dark|Light/.test(chosen) ? /Dark/.test(chosen) : matchMedia("(prefers-color-scheme: dark)").matches;
  return isDark ? "dark" : "light";
}

/**
 * @param {Data} data Its HTML is the server's own, with all text escaped.
 * @param {(kind: string, part: Part) => void} mount
 * @param {(parent: ShadowRoot) => void} unmount
 */
export function showOpening(data, mount, unmount) {
  if (isOver) return;
  const written = (/** @type {string} */ markup) => document.createRange().createContextualFragment(markup);
  const toCome = (/** @type {string} */ name) => html("div", { class: `to-come ${name}` });
  const hosts = { welcome: html("div"), viewer: html("div") };
  const opening = html(
    "div",
    { class: "ifcs-opening", style: data.themes[theme()], "aria-busy": "true" },
    html("style", {}, data.styles.page),
    html("header", {}, written(data.logo)),
    hosts.welcome,
    toCome("toolbar"),
    html(
      "div",
      { class: "sides" },
      html("div", {}, toCome("drawing"), toCome("text"), written(data.question)),
      html("div", {}, written(data.headline), hosts.viewer),
    ),
  );
  document.body.append(opening);
  const parents = /** @type {const} */ (["welcome", "viewer"]).map((kind) => {
    const parentElement = hosts[kind].attachShadow({ mode: "open" });
    parentElement.append(html("style", {}, data.styles[kind]));
    mount(kind, { parentElement, data: data[kind] });
    for (const button of parentElement.querySelectorAll("button")) button.disabled = true;
    return parentElement;
  });
  takeDown = () => {
    parents.forEach(unmount);
    opening.remove();
  };
  const starting = setInterval(() => {
    if (!document.querySelector(".stApp")) return;
    clearInterval(starting);
    setTimeout(endOpening, MOST_MILLISECONDS);
  }, 200);
}

export function endOpening() {
  if (!isOver) takeDown();
  isOver = true;
}
