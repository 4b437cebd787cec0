// A panel with a heading, or with several that act as tabs.
import { button, html } from "./dom.js";

export const panel = (name, heading, ...body) => html("section", { class: `panel ${name}` }, html("header", {}, heading), body);

export class Tabs {
  // `pages` maps each title to an element.
  constructor(name, pages, onChoose) {
    this.pages = pages;
    this.buttons = Object.keys(pages).map((title) => button(title, () => onChoose(title), { role: "tab" }));
    this.element = panel(name, html("div", { role: "tablist" }, this.buttons), Object.values(pages));
  }

  show(chosen) {
    Object.entries(this.pages).forEach(([title, page], at) => {
      page.hidden = title !== chosen;
      this.buttons[at].setAttribute("aria-selected", title === chosen);
    });
  }
}
