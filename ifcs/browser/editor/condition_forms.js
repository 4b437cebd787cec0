// @ts-check
// The ways to make a condition. Each form gives its elements, and a function for what it now says.
import { askedOf, boundsOf, pickConditions, rangeConditions, SIGNS } from "../core/condition_text.js";
import { html, put, select } from "../core/dom.js";

/**
 * @typedef {import("../core/condition_text.js").Offer} Offer
 * @typedef {import("../core/condition_text.js").Choice} Choice
 * @typedef {import("../core/condition_text.js").Comparison} Comparison
 * @typedef {{ conditions?: string[], comparison?: Comparison, relations?: string[] }} Outcome
 * @typedef {{ parts: unknown[], outcome: () => Outcome, receive?: (found: Choice[]) => void }} Form
 */

const VALUES_WORTH_A_SEARCH = 12;
const TYPING_PAUSE = 250;
const WAYS = { in: "is one of", out: "is none of" };
const NEAR = "within";

/** @param {string} literal @returns {Choice} */
const plain = (literal) => ({ title: literal, literal });

/** @param {Offer} offer @param {string[]} old @param {() => void} changed @returns {Form} */
export function rangeForm(offer, old, changed) {
  const { bins } = offer;
  /** @param {string} label @param {string} placeholder @returns {HTMLInputElement} */
  const field = (label, placeholder) =>
    html("input", { type: offer.kind, step: "any", "aria-label": label, placeholder, oninput: repaint });
  const [low, high] = [field("From", "lowest"), field("To", "highest")];
  ({ low: low.value, high: high.value } = askedOf(offer, old));
  const tallest = Math.max(...bins.map(({ count }) => count));
  let pressed = -1;
  /** @param {number} one @param {number} other */
  const choose = (one, other) => {
    ({ low: low.value, high: high.value } = boundsOf(bins, one, other));
    repaint();
  };
  const bars = bins.map(({ low, high, count }, at) => {
    const onpointerdown = (/** @type {PointerEvent} */ event) => {
      event.preventDefault();
      pressed = at;
      choose(at, bins.length - 1);
    };
    const onpointerenter = (/** @type {PointerEvent} */ event) => event.buttons && pressed >= 0 && choose(pressed, at);
    const title = `${low === high ? low : `${low} to ${high}`}: ${count.toLocaleString("en")}`;
    const fill = html("i", { style: `height: ${count ? Math.max((100 * count) / tallest, 3) : 0}%` });
    return html("div", { class: "bar", title, onpointerdown, onpointerenter }, fill);
  });
  /** @param {string} value */
  const key = (value) => (offer.kind === "date" ? Date.parse(value) : Number(value));
  function paint() {
    for (const [at, bin] of bins.entries()) {
      const isOut = (low.value && key(bin.high) < key(low.value)) || (high.value && key(bin.low) > key(high.value));
      bars[at].classList.toggle("out", Boolean(isOut));
    }
  }
  function repaint() {
    paint();
    changed();
  }
  paint();
  const hint = html("span", {}, "Click a bar to start there, or drag over several");
  return {
    parts: [
      html("div", { class: "histogram", "aria-hidden": "true" }, bars),
      html("div", { class: "axis hint" }, html("span", {}, bins[0].low), hint, html("span", {}, bins.at(-1)?.high)),
      html("div", { class: "row" }, "From", low, "to", high),
    ],
    outcome: () => ({ conditions: rangeConditions(offer, low.value, high.value, old) }),
  };
}

/**
 * A list to tick, in which what is ticked outlives a search.
 * @param {"checkbox" | "radio"} type @param {Choice[]} chosen @param {() => void} changed
 */
function tickList(type, chosen, changed) {
  const ticked = new Map(chosen.map((choice) => [choice.literal, choice]));
  const element = html("div", { class: "choices" });
  /** @param {Choice} choice @param {number} most */
  const row = (choice, most) => {
    const onchange = () => {
      if (type === "radio") ticked.clear();
      if (!ticked.delete(choice.literal)) ticked.set(choice.literal, choice);
      changed();
    };
    const box = html("input", { type, name: "choice", checked: ticked.has(choice.literal), onchange });
    const count = choice.count && html("span", { class: "hint" }, choice.count.toLocaleString("en"));
    const style = `--share: ${(100 * (choice.count ?? 0)) / most}%`;
    return html("label", { style, title: choice.title }, box, html("span", {}, choice.title), count);
  };
  /** @param {Choice[]} choices */
  const show = (choices) => {
    const most = Math.max(1, ...choices.map(({ count }) => count ?? 0));
    const rows = choices.map((choice) => row(choice, most));
    put(element, rows.length ? rows : html("span", { class: "hint" }, "Nothing matches."));
  };
  return { element, ticked, show };
}

/** @param {string} placeholder @param {(text: string) => void} lookUp @returns {HTMLInputElement} */
function searchField(placeholder, lookUp) {
  let timer = 0;
  const oninput = () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => field.isConnected && lookUp(field.value), TYPING_PAUSE);
  };
  const field = html("input", { type: "search", placeholder, "aria-label": placeholder, oninput });
  return field;
}

/** @param {Offer} offer @param {string[]} old @param {() => void} changed @param {(text: string) => void} lookUp @returns {Form} */
export function valuesForm(offer, old, changed, lookUp) {
  const { literals, isExcluding } = askedOf(offer, old);
  const chosen = literals.map((literal) => offer.values.find((each) => each.literal === literal) ?? plain(literal));
  const list = tickList("checkbox", chosen, changed);
  list.show([...new Set([...list.ticked.values(), ...offer.values])]);
  const way = select("Keep or leave out", Object.entries(WAYS), isExcluding ? "out" : "in", changed);
  const invitation = `Search ${offer.distinct.toLocaleString("en")} values`;
  const search = offer.distinct > VALUES_WORTH_A_SEARCH && searchField(invitation, lookUp);
  return {
    parts: [html("div", { class: "row" }, way, search), list.element],
    outcome: () => ({ conditions: pickConditions(offer, [...list.ticked.keys()], way.value === WAYS.out) }),
    receive: list.show,
  };
}

/** @param {() => void} changed @param {(text: string) => void} lookUp @returns {Form} */
export function nameForm(changed, lookUp) {
  const list = tickList("radio", [], changed);
  lookUp("");
  return {
    parts: [html("div", { class: "row" }, searchField("Type part of a name", lookUp)), list.element],
    outcome: () => ({ conditions: [...list.ticked.values()].map((each) => `${each.attribute} = ${each.literal}`) }),
    receive: list.show,
  };
}

/** @param {string[]} names @param {string[]} current @param {() => void} changed @returns {Form} */
export function relationsForm(names, current, changed) {
  const choices = [...new Set([...names, ...current])].map(plain);
  const chosen = choices.filter(({ literal }) => current.includes(literal));
  const list = tickList("checkbox", chosen, changed);
  list.show(choices);
  return {
    parts: [html("span", { class: "hint" }, "Any of those ticked will match."), list.element],
    outcome: () => ({ relations: [...list.ticked.keys()] }),
  };
}

/**
 * @param {string} role @param {(name: string) => Offer[]} offersOf @param {string[]} others @param {() => void} changed
 * @returns {Form}
 */
export function comparisonForm(role, offersOf, others, changed) {
  const element = html("div", { class: "row" });
  /** @type {{ own: Offer, operator: string, other?: string[] }} the other is a vertex and its attribute */
  const chosen = { own: offersOf(role)[0], operator: "=" };
  const limits = { type: "number", min: 0, step: "any", value: 1 };
  const distance = html("input", { ...limits, "aria-label": "Greatest difference", oninput: changed });
  /** @param {string} label @param {keyof typeof chosen} field @param {unknown[][]} options */
  const choice = (label, field, options) =>
    select(label, options, chosen[field], (/** @type {unknown} */ value) => {
      Object.assign(chosen, field === "own" && { other: undefined }, { [field]: value });
      draw();
      element.querySelector(`[aria-label="${label}"]`).focus();
      changed();
    });
  function draw() {
    const { own, other } = chosen;
    const offersAlike = (/** @type {string} */ name) => offersOf(name).filter(({ kind }) => kind === own.kind);
    const alike = others.flatMap((name) => offersAlike(name).map((offer) => [name, offer.name]));
    chosen.other = alike.find(([name, attribute]) => name === other?.[0] && attribute === other[1]);
    chosen.other ??= alike.find(([, attribute]) => attribute === own.name) ?? alike[0];
    const canBeNear = own.kind === "number" || own.kind === "date";
    if (chosen.operator === NEAR && !canBeNear) chosen.operator = "=";
    const owned = offersOf(role).map((offer) => [offer, `${role}.${offer.name}`]);
    const pairs = alike.map((pair) => [pair, pair.join(".")]);
    const nothing = html("span", { class: "hint" }, "No other vertex has an attribute of this kind.");
    put(
      element,
      choice("Own attribute", "own", owned),
      choice("Comparison", "operator", [...Object.entries(SIGNS), ...(canBeNear ? [[NEAR, NEAR]] : [])]),
      chosen.operator === NEAR && [distance, html("span", {}, own.kind === "date" ? "days of" : "of")],
      pairs.length ? choice("Other attribute", "other", pairs) : nothing,
    );
  }
  function outcome() {
    const { own, operator, other } = chosen;
    if (!other || (operator === NEAR && !(distance.valueAsNumber >= 0))) return {};
    const direct = { role, attribute: own.name, operator, other_role: other[0], other_attribute: other[1] };
    const near = { operator: "<=", difference: { limit: distance.valueAsNumber, is_absolute: true } };
    return { comparison: operator === NEAR ? { ...direct, ...near } : direct };
  }
  draw();
  return { parts: [element], outcome };
}
