// @ts-check
// The charts that the Teams page opens with. Loading Plotly for them would take as long as the rest of the page.
import { button, html, put, svg } from "../core/dom.js";

const percent = (/** @type {number} */ share) => `${100 * share}%`;

/**
 * Ranked people, each a button. Those before `half` carry half of the work.
 * @param {HTMLElement} root
 * @param {{ people: [string, string, number, string][], half: number, chosen: string | null }} data
 * @param {(id: string) => void} emit
 */
export function drawBars(root, { people, half, chosen }, emit) {
  const focused = [...root.children].findIndex((row) => row.matches(":focus"));
  const rows = people.map(([id, name, share, amount], at) => {
    const bar = html("i", { style: `width: calc(${share} * (100% - var(--figure)))` });
    const look = {
      class: at < half ? "" : "light",
      title: `${name}: ${amount}`,
      "aria-pressed": String(id === chosen),
    };
    return button([html("span", {}, name), html("div", {}, bar, amount)], () => emit(id), look);
  });
  root.style.setProperty("--figure", `${Math.max(...people.map((each) => each[3].length)) + 1}ch`);
  put(root, rows);
  rows[focused]?.focus();
}

/** Round values across some numbers, and where a number lies among them. @param {number[]} values */
function axisOf(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const wanted = (most - least || most || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step = power * ([1, 2, 5].find((times) => times * power >= wanted * 0.999) ?? 10);
  const first = Math.floor(least / step + 1e-9);
  const steps = Math.max(Math.ceil(most / step - 1e-9) - first, 1);
  const ticks = Array.from({ length: steps + 1 }, (_, at) => (first + at) * step);
  return { ticks, shareOf: (/** @type {number} */ value) => (value / step - first) / steps };
}

/**
 * A line through points. One that is `told` has a dot to press, and with none it is a Lorenz curve.
 * @param {HTMLElement} root
 * @param {{ points: number[][], titles: string[], told?: string[], shown?: number, height: number }} data
 * @param {(place: number) => void} emit
 */
export function drawCurve(root, { points, titles, told, shown, height }, emit) {
  const [across, up] = [0, 1].map((side) => axisOf(points.map((point) => point[side])));
  const spots = points.map(([x, y]) => [across.shareOf(x), 1 - up.shareOf(y)]);
  const format = new Intl.NumberFormat(
    "en",
    told ? { notation: "compact", maximumSignificantDigits: 5 } : { style: "percent" },
  );
  const line = [
    !told && svg("polygon", { points: spots.join(" ") }),
    svg("polyline", { points: spots.join(" "), class: told ? "faint" : "" }),
    !told && svg("polyline", { points: "0,1 1,0", class: "faint equal" }),
  ];
  const dots = told?.map((text, at) =>
    button("", () => emit(at), {
      style: `left: ${percent(spots[at][0])}; top: ${percent(spots[at][1])}`,
      title: text,
      "aria-pressed": String(at === shown),
    }),
  );
  const plot = html(
    "div",
    { class: "plot", role: "group", "aria-label": titles.join(", and ") },
    up.ticks.map((tick) =>
      html("span", { class: "up", style: `bottom: ${percent(up.shareOf(tick))}` }, html("b", {}, format.format(tick))),
    ),
    across.ticks.map((tick) =>
      html("span", { class: "across", style: `left: ${percent(across.shareOf(tick))}` }, format.format(tick)),
    ),
    svg("svg", { viewBox: "0 0 1 1", preserveAspectRatio: "none", "aria-hidden": "true" }, line),
    dots,
  );
  root.style.height = `${height}px`;
  put(root, html("p", {}, titles[1]), plot, html("p", {}, titles[0]));
}
