// @ts-check
// What the product is, and three ways in. It shows on a browser's first visit, until it is closed or used.
import { button, html, put } from "../core/dom.js";
import { withStorage } from "../core/storage.js";
import { withTerms } from "../core/terms.js";
import { habits } from "../player/player.js";

const KEY = "ifcs-welcomed";

/** @type {boolean | undefined} */
let isWanted;

export class Welcome {
  /** @param {HTMLElement} root @param {(page: string) => void} emit */
  constructor(root, emit) {
    this.root = root;
    this.emit = emit;
    isWanted ??= !withStorage(() => localStorage.getItem(KEY));
    withStorage(() => localStorage.setItem(KEY, "yes"));
  }

  /** @param {{ purpose: string, paper: string }} data */
  update({ purpose, paper }) {
    this.root.hidden = !isWanted;
    const leave = (/** @type {string} */ page) => () => {
      isWanted = false;
      this.root.hidden = true;
      if (page === "steps") habits.pace = "Overview";
      if (page) this.emit(page);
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
    put(this.root, html("p", {}, title, withTerms(purpose)), html("div", {}, ways));
  }
}
