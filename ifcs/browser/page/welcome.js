// @ts-check
// What the product is, and three ways in. It shows on a browser's first visit, until it is closed or used.
import { button, html, put } from "../core/dom.js";
import { withTerms } from "../core/terms.js";
import { habits } from "../player/player.js";

const KEY = "ifcs-welcomed";

function isFirstVisit() {
  try {
    const isFirst = !localStorage.getItem(KEY);
    localStorage.setItem(KEY, "yes");
    return isFirst;
  } catch {
    return true; // storage is switched off
  }
}

/** @type {boolean | undefined} */
let isWanted;

export class Welcome {
  /**
   * @param {HTMLElement} root
   * @param {(page: string) => void} emit
   */
  constructor(root, emit) {
    this.root = root;
    this.emit = emit;
    isWanted ??= isFirstVisit();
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
    const source = html(
      "a",
      { href: paper, target: "_blank", rel: "noreferrer" },
      "the paper by Zhao, Li, Cui and Luo",
    );
    put(
      this.root,
      html(
        "p",
        {},
        html("b", {}, "IFCS Explorer"),
        ": Individual Fairest Community Search, after ",
        source,
        ". ",
        withTerms(purpose),
      ),
      html(
        "div",
        {},
        button("Learn the algorithm", leave("lessons"), { class: "primary" }),
        button("See the paper's examples", leave("steps")),
        button("Use your own data", leave("data")),
        button("✕", leave(""), { "aria-label": "Close the introduction", class: "close" }),
      ),
    );
  }
}
