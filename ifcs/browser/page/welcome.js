// @ts-check
// What the product is, and three ways in. It shows on a browser's first visit, until it is closed or used.
import { button, html, put } from "../core/dom.js";
import { withStorage } from "../core/storage.js";
import { withTerms } from "../core/terms.js";
import { habits } from "../player/player.js";

const KEY = "ifcs-welcomed";

/** @type {boolean | undefined} */
let isWanted;

/** @param {HTMLElement} root @param {{ purpose: string, paper: string }} data @param {(page: string) => void} emit */
export function drawWelcome(root, { purpose, paper }, emit) {
  isWanted ??= !withStorage(() => localStorage.getItem(KEY));
  withStorage(() => localStorage.setItem(KEY, "yes"));
  root.hidden = !isWanted;
  const leave = (/** @type {string} */ page) => () => {
    isWanted = false;
    root.hidden = true;
    if (page === "steps") habits.pace = "Overview";
    if (page) emit(page);
  };
  const link = { href: paper, target: "_blank", rel: "noreferrer" };
  const source = html("a", link, "the paper by Zhao, Li, Cui and Luo");
  const title = [html("b", {}, "IFCS Explorer"), ": Individual Fairest Community Search, after ", source, ". "];
  const ways = [
    button("Learn the algorithm", leave("lessons"), { class: "primary" }),
    button("See the paper's examples", leave("steps")),
    button("Use your own data", leave("data")),
    button("✕", leave(""), { "aria-label": "Close the introduction", class: "close" }),
  ];
  put(root, html("p", {}, title, withTerms(purpose)), html("div", {}, ways));
}
