// @ts-check
// A term's definition, by hover, focus or tap. One tip serves the whole page, the components' shadow roots included.
import { html } from "./dom.js";

/** @typedef {{ title: string, definition: string, picture: string }} Term */

/** @type {{ terms: Record<string, Term>, pattern: string }} from glossary.py */
const { terms, pattern } = /** @type {any} */ (globalThis).ifcsGlossary;

/** Text as nodes, with the first use of each term marked. @param {string} text */
export function withTerms(text) {
  const [line, seen] = [html("span"), new Set()];
  let done = 0;
  for (const found of text.matchAll(new RegExp(pattern, "gi"))) {
    const name = Object.keys(terms)[found.slice(1).findIndex(Boolean)];
    if (seen.has(name)) continue;
    seen.add(name);
    const term = html("span", { class: "term", tabindex: 0, role: "term", "data-term": name }, found[0]);
    line.append(text.slice(done, found.index), term);
    done = found.index + found[0].length;
  }
  line.append(text.slice(done));
  return line;
}

/** @param {Term} term */
function entryOf({ title, definition, picture }) {
  const figure = html("div", { style: "text-align:center" });
  figure.innerHTML = picture; // our own, from glossary.py
  return [html("b", {}, title), figure, html("div", {}, definition)];
}

const TIP_STYLE = `position:fixed;inset:auto;margin:0;box-sizing:border-box;width:min(19em,94vw);padding:.6em .8em;
  border:1px solid #8a91a0;border-radius:.6em;box-shadow:0 4px 18px #0003;font-size:15px;line-height:1.3`;
const LIGHT_TIP = { color: "#1d2230", background: "#fff" };
const DARK_TIP = { color: "#e9ebf1", background: "#1f2430" };
/** @type {HTMLElement | undefined} */
let tip;

/** @param {HTMLElement} marked */
function explain(marked) {
  const term = terms[marked.dataset.term ?? ""];
  if (!term || !tip) return;
  const { color, fontFamily } = getComputedStyle(marked);
  const isDark = Number(color.match(/[\d.]+/g)?.[1]) > 140;
  Object.assign(tip.style, { fontFamily }, isDark ? DARK_TIP : LIGHT_TIP);
  tip.replaceChildren(...entryOf(term));
  marked.setAttribute("aria-description", term.definition);
  tip.togglePopover(true);
  const [box, own] = [marked.getBoundingClientRect(), tip.getBoundingClientRect()];
  const isBelow = box.bottom + own.height < innerHeight;
  tip.style.left = `${Math.max(4, Math.min(box.left, innerWidth - own.width - 4))}px`;
  tip.style.top = `${Math.max(4, isBelow ? box.bottom : box.top - own.height)}px`;
}

export function explainTerms() {
  if (tip) return;
  tip = document.body.appendChild(html("div", { popover: "manual", role: "tooltip", style: TIP_STYLE }));
  const follow = (/** @type {Event} */ event) => {
    const path = /** @type {HTMLElement[]} */ (event.composedPath());
    const marked = path.find((each) => each.dataset?.term);
    if (marked) explain(marked);
    else if (tip && !path.includes(tip)) tip.togglePopover(false);
  };
  // Not "over" and "focusin": a move within one shadow root never reaches the document with those.
  for (const name of ["pointermove", "pointerdown", "focusin"]) document.addEventListener(name, follow, true);
  const onKey = (/** @type {KeyboardEvent} */ up) => (up.key === "Tab" ? follow(up) : tip?.togglePopover(false));
  document.addEventListener("keyup", onKey, true);
}

/** @param {HTMLElement} root */
export function drawGlossary(root) {
  if (!root.hasChildNodes()) root.append(...Object.values(terms).map((term) => html("section", {}, entryOf(term))));
}
