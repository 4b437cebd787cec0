// Elements from plain values. Text always becomes a text node, so a name can never be markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== null && value !== false) element.setAttribute(name, value);
  }
  return put(element, children);
}

// Replace an element's children. Nested lists are flattened, and absent entries skipped.
export function put(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const ICONS = {
  play: "M8 5v14l11-7z",
  pause: "M8 5v14M16 5v14",
  back: "M15 5l-7 7 7 7",
  forward: "M9 5l7 7-7 7",
  stageBack: "M6 5v14M18 5l-7 7 7 7",
  stageForward: "M18 5v14M6 5l7 7-7 7",
  undo: "M9 5L4 10l5 5M4 10h10a5 5 0 010 10h-3",
  redo: "M15 5l5 5-5 5M20 10H10a5 5 0 000 10h3",
  fit: "M12 3v4M12 17v4M3 12h4M17 12h4M12 7a5 5 0 100 10 5 5 0 000-10",
  fullScreen: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
};

export const icon = (name) =>
  svg("svg", { viewBox: "0 0 24 24", class: `icon ${name}`, "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));

export const button = (label, onclick, attributes = {}) => html("button", { type: "button", onclick, ...attributes }, label);

export const iconButton = (name, label, onclick, keys) =>
  button(icon(name), onclick, { class: "square", "aria-label": label, title: keys ? `${label} (${keys})` : label });

// `options` are [value, text] pairs. The values need not be strings.
export function select(label, options, current, onchange) {
  const element = html(
    "select",
    { "aria-label": label, title: label, onchange: () => onchange(options[element.selectedIndex][0]) },
    options.map(([, text]) => html("option", {}, text)),
  );
  element.selectedIndex = Math.max(0, options.findIndex(([value]) => value === current));
  return element;
}

export const shorten = (text, most) => (text.length > most ? `${text.slice(0, Math.max(most - 1, 1))}…` : text);

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export const emSize = (element) => parseFloat(getComputedStyle(element).fontSize);

export const boxOf = (element) => ({ width: element.clientWidth, height: element.clientHeight, em: emSize(element) });
