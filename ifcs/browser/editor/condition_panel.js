// @ts-check
// The editor's panel for the conditions of the selected vertex or edge. It lies over the drawing while it is open.

import { askedOf, compareTheSame, comparisonText, pretty, relationsOf, replacedBy } from "../core/condition_text.js";
import { button, html, put } from "../core/dom.js";
import { comparisonForm, nameForm, rangeForm, relationsForm, valuesForm } from "./condition_forms.js";

/**
 * @typedef {import("../core/condition_text.js").Offer} Offer
 * @typedef {import("../core/condition_text.js").Sketch} Sketch
 * @typedef {import("./condition_forms.js").Form} Form
 * @typedef {{ types: string[], attribute: string | null, text: string }} Lookup
 */

export class ConditionPanel {
  /** @param {any} editor */
  constructor(editor) {
    this.editor = editor;
    this.element = html("div", { class: "conditions", role: "dialog", "aria-label": "Conditions", hidden: true });
    this.element.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => this.key(event));
    this.body = html("div", { class: "form" });
    this.preview = html("code");
    this.addButton = button("Add", () => this.add(), { class: "primary" });
    /** @type {Form | undefined} */
    this.form = undefined;
    /** @type {Lookup | undefined} */
    this.lookup = undefined;
    this.isWaiting = false;
  }

  open() {
    this.element.hidden = false;
    this.render();
    (this.element.querySelector(".topics button") ?? this.element.querySelector("header > button")).focus();
  }

  close() {
    if (this.element.hidden) return;
    this.element.hidden = true;
    this.lookup = undefined;
    this.editor.refit();
    (this.editor.inspector.querySelector(".opens-conditions") ?? this.editor.board).focus();
  }

  // The server has answered.
  update() {
    if (this.element.hidden) return;
    const { asked, found } = this.editor.data.offers;
    if (this.isWaiting) this.open();
    else if (asked && JSON.stringify(asked) === JSON.stringify(this.lookup)) {
      this.lookup = undefined;
      this.form?.receive?.(found);
    }
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    event.stopPropagation();
    if (event.key === "Escape") this.close();
    if (event.key === "Enter" && event.target instanceof HTMLInputElement && !this.addButton.disabled) {
      event.preventDefault();
      this.add();
    }
  }

  /** The selected vertex or edge. @param {Sketch} sketch @returns {any} */
  partOf(sketch) {
    const { vertex, edge } = this.editor.selected;
    return vertex === undefined ? sketch.edges[edge] : sketch.vertices.find(({ name }) => name === vertex);
  }

  /** @param {string[]} types @returns {Offer[] | undefined} */
  offersOf(types) {
    /** @type {{ types: string[], offers: Offer[] }[]} */
    const owners = this.editor.data.offers.owners;
    const key = (/** @type {string[]} */ names) => JSON.stringify(names.toSorted());
    return owners.find((owner) => key(owner.types) === key(types))?.offers;
  }

  render() {
    const { drawing } = this.editor;
    const part = this.partOf(drawing.sketch);
    const types = (part.type ? [part.name] : [part.source, part.target]).map((name) => drawing.typeOf(name));
    const offers = this.offersOf(types);
    this.isWaiting = offers === undefined; // a vertex that was only just drawn
    const topics = offers ? this.topics(part, types, offers) : [];
    const buttons = topics.map(([title], at) => button(title, () => choose(at)));
    /** @param {number} chosen */
    const choose = (chosen) => {
      for (const [at, each] of buttons.entries()) each.setAttribute("aria-pressed", String(at === chosen));
      this.form = topics[chosen]?.[1]();
      const nothing = this.isWaiting ? "Fetching the attributes…" : "These edges have no attributes.";
      put(this.body, this.form?.parts ?? html("span", { class: "hint" }, nothing));
      this.changed();
    };
    const { name, type, source, directed, target } = part;
    const title = html("b", {}, type ? `${name} (${type})` : `${source} ${directed ? "→" : "—"} ${target}`);
    const close = button("Close", () => this.close());
    put(
      this.element,
      html("header", {}, title, html("div", { class: "chips" }, this.chips(part)), close),
      html("div", { class: "topics", role: "group", "aria-label": "Attribute" }, buttons),
      this.body,
      html("footer", {}, this.preview, this.addButton),
    );
    const asked = (offers ?? []).map((offer) => askedOf(offer, part.conditions ?? []));
    const first = asked.findIndex(({ low, high, literals }) => low || high || literals.length);
    choose(Math.max(first, 0));
  }

  /** @param {any} part @param {string[]} types @param {Offer[]} offers @returns {[string, () => Form][]} */
  topics(part, types, offers) {
    const { drawing } = this.editor;
    const old = part.conditions ?? [];
    const changed = () => this.changed();
    /** @param {string | null} attribute */
    const lookUp = (attribute) => (/** @type {string} */ text) => {
      this.lookup = { types, attribute, text };
      this.editor.report({ lookup: this.lookup });
    };
    const formOf = (/** @type {Offer} */ offer) => {
      const form = (offer.bins.length ? rangeForm : valuesForm)(offer, old, changed, lookUp(offer.name));
      return { ...form, parts: [form.parts, offer.note && html("span", { class: "hint" }, offer.note)] };
    };
    /** @type {[string, () => Form][]} */
    const topics = (part.forbidden ? [] : offers).map((offer) => [offer.name, () => formOf(offer)]);
    if (!part.type) {
      const names = drawing.relationsAlong(part).filter((/** @type {string | null} */ name) => name !== null);
      if (new Set(names).size > 1) topics.push(["Relations", () => relationsForm(names, relationsOf(part), changed)]);
      return topics;
    }
    topics.push(["By name", () => nameForm(changed, lookUp(null))]);
    /** @type {Sketch} */
    const { vertices } = drawing.sketch;
    const others = vertices.map(({ name }) => name).filter((name) => name !== part.name);
    const offersOf = (/** @type {string} */ name) => this.offersOf([drawing.typeOf(name)]) ?? [];
    if (offers.length && others.length)
      topics.push(["Compare", () => comparisonForm(part.name, offersOf, others, changed)]);
    return topics;
  }

  /** @param {any} part */
  chips(part) {
    /** @param {string} text @param {(copy: Sketch) => unknown} removal */
    const chip = (text, removal) => {
      const remove = () => {
        this.editor.edit(removal);
        this.open();
      };
      const title = `Remove ${text}`;
      return button([html("span", {}, text), "×"], remove, { class: "chip", "aria-label": title, title });
    };
    /** @type {[string[], Sketch]} */
    const [conditions, { comparisons = [] }] = [part.conditions ?? [], this.editor.drawing.sketch];
    const own = conditions.map((text, at) => chip(pretty(text), (copy) => this.partOf(copy).conditions.splice(at, 1)));
    const compared = comparisons.map((each, at) => {
      const isOwn = part.type && [each.role, each.other_role].includes(part.name);
      return isOwn && chip(comparisonText(each, true), (copy) => copy.comparisons?.splice(at, 1));
    });
    return [own, compared];
  }

  changed() {
    const { conditions = [], comparison, relations } = this.form?.outcome() ?? {};
    const anyOf = relations && (relations.join(" or ") || "any relation");
    const texts = [...conditions.map(pretty), comparison && comparisonText(comparison), anyOf];
    const text = texts.filter(Boolean).join(" and ");
    const replaced = replacedBy(this.partOf(this.editor.drawing.sketch).conditions ?? [], conditions);
    const old = replaced.filter((each) => !conditions.includes(each));
    put(this.preview, old.length ? `${text}, in place of ${old.map(pretty).join(" and ")}` : text);
    this.addButton.disabled = !text;
  }

  add() {
    const { conditions = [], comparison, relations } = this.form?.outcome() ?? {};
    this.editor.edit((/** @type {Sketch} */ copy) => {
      const part = this.partOf(copy);
      /** @type {string[]} */
      const old = part.conditions ?? [];
      const replaced = replacedBy(old, conditions);
      part.conditions = [...new Set([...old.filter((each) => !replaced.includes(each)), ...conditions])];
      if (comparison) {
        const others = (copy.comparisons ?? []).filter((each) => !compareTheSame(each, comparison));
        copy.comparisons = [...others, comparison];
      }
      if (relations) Object.assign(part, { relation: relations[0] ?? null, alternatives: relations.slice(1) });
    });
    this.close();
  }
}
