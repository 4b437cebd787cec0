// @ts-check
// A term's definition, by hover, focus or tap. One tip serves the whole page, the components' shadow roots included.
import { html } from "./dom.js";

/** @typedef {{ title: string, pattern: string, definition: string, picture: string }} Term */

/** @returns {Record<string, Term>} */
const glossary = () => /** @type {any} */ (globalThis).ifcsGlossary ?? {};

/**
 * Text as nodes, with the first use of each term marked.
 * @param {string} text
 */
export function withTerms(text) {
  const names = Object.keys(glossary());
  const any = new RegExp(names.map((name) => `(?<![\\w-])(${glossary()[name].pattern})(?![\\w-])`).join("|"), "gi");
  const [line, seen] = [html("span"), new Set()];
  let done = 0;
  for (const found of names.length ? text.matchAll(any) : []) {
    const name = names[found.slice(1).findIndex(Boolean)];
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
/** @type {HTMLElement | undefined} */
let tip;

/** @param {HTMLElement} marked */
function explain(marked) {
  const term = glossary()[marked.dataset.term ?? ""];
  if (!term || !tip) return;
  const { color, fontFamily } = getComputedStyle(marked);
  const isDark = Number(color.match(/[\d.]+/g)?.[1]) > 140;
  Object.assign(tip.style, {
    fontFamily,
    color: isDark ? "#e9ebf1" : "#1d2230",
    background: isDark ? "#1f2430" : "#fff",
  });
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
  document.addEventListener(
    "keyup",
    (event) => (event.key === "Tab" ? follow(event) : tip?.togglePopover(false)),
    true,
  );
}

export class Glossary {
  /** @param {HTMLElement} root */
  constructor(root) {
    root.append(...Object.values(glossary()).map((term) => html("section", {}, entryOf(term))));
  }

  update() {}
}
