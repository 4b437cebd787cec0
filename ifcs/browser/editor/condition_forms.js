// @ts-check
// The ways to make a condition. Each form gives its elements, and a function for what it now says.
import { askedOf, boundsOf, pickConditions, rangeConditions, SIGNS } from "../core/condition_text.js";
import { button, html, put, select } from "../core/dom.js";

/**
 * @typedef {import("../core/condition_text.js").Offer} Offer
 * @typedef {import("../core/condition_text.js").Choice} Choice
 * @typedef {import("../core/condition_text.js").Comparison} Comparison
 * @typedef {{ conditions?: string[], comparison?: Comparison, relations?: string[] }} Outcome
 * @typedef {{ parts: unknown[], outcome: () => Outcome, receive?: (found: Choice[]) => void }} Form
 */

const VALUES_WORTH_A_SEARCH = 12;
const TYPING_PAUSE = 250;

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
  const bars = bins.map((bin, at) =>
    html(
      "div",
      {
        class: "bar",
        title: `${bin.low === bin.high ? bin.low : `${bin.low} to ${bin.high}`}: ${bin.count.toLocaleString("en")}`,
        onpointerdown: (/** @type {PointerEvent} */ event) => {
          event.preventDefault();
          pressed = at;
          choose(at, bins.length - 1);
        },
        onpointerenter: (/** @type {PointerEvent} */ event) => event.buttons && pressed >= 0 && choose(pressed, at),
      },
      html("i", { style: `height: ${bin.count ? Math.max((100 * bin.count) / tallest, 3) : 0}%` }),
    ),
  );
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

/** A list to tick, in which what is ticked outlives a search. @param {"checkbox" | "radio"} type @param {() => void} changed */
function tickList(type, changed) {
  /** @type {Map<string, Choice>} */
  const ticked = new Map();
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
    put(
      element,
      choices.length ? choices.map((choice) => row(choice, most)) : html("span", { class: "hint" }, "Nothing matches."),
    );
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
  const list = tickList("checkbox", changed);
  let { literals, isExcluding } = askedOf(offer, old);
  for (const literal of literals)
    list.ticked.set(literal, offer.values.find((each) => each.literal === literal) ?? { title: literal, literal });
  list.show([...new Set([...list.ticked.values(), ...offer.values])]);
  const ways = [
    [false, "is one of"],
    [true, "is none of"],
  ];
  const way = select("Keep or leave out", ways, isExcluding, (/** @type {boolean} */ chosen) => {
    isExcluding = chosen;
    changed();
  });
  const search =
    offer.distinct > VALUES_WORTH_A_SEARCH &&
    searchField(`Search ${offer.distinct.toLocaleString("en")} values`, lookUp);
  return {
    parts: [html("div", { class: "row" }, way, search), list.element],
    outcome: () => ({ conditions: pickConditions(offer, [...list.ticked.keys()], isExcluding) }),
    receive: list.show,
  };
}

/** @param {() => void} changed @param {(text: string) => void} lookUp @returns {Form} */
export function nameForm(changed, lookUp) {
  const list = tickList("radio", changed);
  lookUp("");
  return {
    parts: [html("div", { class: "row" }, searchField("Type part of a name", lookUp)), list.element],
    outcome: () => ({
      conditions: [...list.ticked.values()].map(({ attribute, literal }) => `${attribute} = ${literal}`),
    }),
    receive: list.show,
  };
}

/** @param {string[]} names @param {string[]} current @param {() => void} changed @returns {Form} */
export function relationsForm(names, current, changed) {
  const list = tickList("checkbox", changed);
  const choices = [...new Set([...names, ...current])].map((name) => ({ title: name, literal: name }));
  for (const choice of choices.filter(({ literal }) => current.includes(literal)))
    list.ticked.set(choice.literal, choice);
  list.show(choices);
  return {
    parts: [html("span", { class: "hint" }, "Any of those ticked will match."), list.element],
    outcome: () => ({ relations: [...list.ticked.keys()] }),
  };
}

const NEAR = "within";

/**
 * @param {string} role
 * @param {(name: string) => Offer[]} offersOf
 * @param {string[]} others
 * @param {() => void} changed
 * @returns {Form}
 */
export function comparisonForm(role, offersOf, others, changed) {
  const element = html("div", { class: "row" });
  let [own, operator] = [offersOf(role)[0], "="];
  const distance = html("input", {
    type: "number",
    min: 0,
    step: "any",
    value: 1,
    "aria-label": "Greatest difference",
  });
  distance.addEventListener("input", changed);
  /** @type {[string, string] | undefined} */
  let other;
  /** @param {string} label @param {unknown[][]} options @param {unknown} current @param {(value: any) => void} take */
  const choice = (label, options, current, take) =>
    select(label, options, current, (/** @type {unknown} */ value) => {
      take(value);
      draw();
      element.querySelector(`[aria-label="${label}"]`).focus();
      changed();
    });
  function draw() {
    /** @type {[string, string][]} */
    const alike = others.flatMap((name) =>
      offersOf(name)
        .filter(({ kind }) => kind === own.kind)
        .map((offer) => /** @type {[string, string]} */ ([name, offer.name])),
    );
    other = alike.find(([name, attribute]) => name === other?.[0] && attribute === other[1]);
    other ??= alike.find(([, attribute]) => attribute === own.name) ?? alike[0];
    const canBeNear = own.kind === "number" || own.kind === "date";
    if (operator === NEAR && !canBeNear) operator = "=";
    put(
      element,
      choice(
        "Own attribute",
        offersOf(role).map((offer) => [offer, `${role}.${offer.name}`]),
        own,
        (offer) => {
          own = offer;
          other = undefined;
        },
      ),
      choice("Comparison", [...Object.entries(SIGNS), ...(canBeNear ? [[NEAR, NEAR]] : [])], operator, (sign) => {
        operator = sign;
      }),
      ...(operator === NEAR ? [distance, html("span", {}, own.kind === "date" ? "days of" : "of")] : []),
      other
        ? choice(
            "Other attribute",
            alike.map((pair) => [pair, pair.join(".")]),
            other,
            (pair) => {
              other = pair;
            },
          )
        : html("span", { class: "hint" }, "No other vertex has an attribute of this kind."),
    );
  }
  draw();
  return {
    parts: [element],
    outcome() {
      if (!other || (operator === NEAR && !(distance.valueAsNumber >= 0))) return {};
      const plain = { role, attribute: own.name, operator, other_role: other[0], other_attribute: other[1] };
      const near = { operator: "<=", difference: { limit: distance.valueAsNumber, is_absolute: true } };
      return { comparison: operator === NEAR ? { ...plain, ...near } : plain };
    },
  };
}

/** @param {string} text @param {() => void} remove */
export const removableChip = (text, remove) =>
  button([html("span", {}, text), "×"], remove, {
    class: "chip",
    "aria-label": `Remove ${text}`,
    title: `Remove ${text}`,
  });
