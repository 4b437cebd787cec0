// @ts-check
// Communities to sort and choose from. Only the rows in view are drawn, since there can be tens of thousands.
import { button, clamp, html, put } from "../core/dom.js";

/** @typedef {[rank: number, size: number, gini: number, names: string]} Row */
/** @typedef {{ column: number, isFalling: boolean }} Order */
/** @typedef {{ rows: string, version: string, open: number | null, rowsInView: number }} Data */

const TITLES = ["#", "Size", "Gini", "Most active members"];
const SIZE = TITLES.indexOf("Size");
// Drawn beyond each end of the view, so that a quick scroll meets no gap.
const SPARE_ROWS = 12;

/** Ties stay in the order of their ranks, either way. @param {Row[]} rows @param {Order} order */
export function sortedRows(rows, { column, isFalling }) {
  return rows.toSorted((one, other) => {
    const [left, right] = [one[column], other[column]];
    const difference = typeof left === "number" ? left - Number(right) : left.localeCompare(String(right));
    return isFalling ? -difference : difference;
  });
}

/**
 * The places from `start` up to, but not including, `end`.
 * @param {number} count
 * @param {number} rowsAbove How many have been scrolled past.
 * @param {number} rowsInView
 */
export function placesToDraw(count, rowsAbove, rowsInView) {
  const end = Math.min(count, Math.ceil(rowsAbove + rowsInView) + SPARE_ROWS);
  return { start: Math.min(end, Math.max(0, Math.floor(rowsAbove) - SPARE_ROWS)), end };
}

export class Ranking {
  /** @type {Data | undefined} */
  data;
  /** @type {Row[]} */
  byRank = [];
  /** @type {Row[]} */
  rows = [];
  order = { column: 0, isFalling: false };
  cursor = 0; // the keyboard's place
  /** @type {Map<number, HTMLElement>} */
  drawn = new Map();

  /** @param {HTMLElement} root @param {(event: { rank: number, version?: string }) => void} emit */
  constructor(root, emit) {
    this.emit = emit;
    const sorters = TITLES.map((title, column) => button(title, () => this.sortBy(column)));
    /** @type {HTMLElement[]} */
    this.headings = sorters.map((sorter) => html("div", { role: "columnheader" }, sorter));
    /** @type {HTMLElement} */
    this.body = html("div", { role: "rowgroup" });
    const head = html("div", { role: "row", class: "head", "aria-rowindex": 1 }, this.headings);
    /** @type {HTMLElement} */
    this.grid = html("div", { role: "grid", "aria-label": "Ranking", tabindex: 0 }, head, this.body);
    this.grid.addEventListener("scroll", () => this.draw(this.grid.scrollTop / this.rowHeight()));
    this.grid.addEventListener("keydown", (event) => event.target === this.grid && this.onKey(event));
    put(root, this.grid);
  }

  /** @param {Data} data */
  update(data) {
    const [isNew, hasMoved] = [data.version !== this.data?.version, data.open !== this.data?.open];
    this.data = data;
    if (isNew) {
      this.byRank = JSON.parse(data.rows);
      this.grid.setAttribute("aria-rowcount", String(this.byRank.length + 1));
      const largest = this.byRank.reduce((most, row) => Math.max(most, row[0], row[1]), 0);
      this.grid.style.cssText = `--rows: ${this.byRank.length}; --in-view: ${data.rowsInView}; --digits: ${String(largest).length}`;
      this.arrange();
    }
    if (isNew || hasMoved) this.moveTo(this.rows.findIndex(([rank]) => rank === data.open));
  }

  /** @param {number} column */
  sortBy(column) {
    this.order = { column, isFalling: column === this.order.column ? !this.order.isFalling : column === SIZE };
    this.arrange();
    this.moveTo(0);
  }

  arrange() {
    this.rows = sortedRows(this.byRank, this.order);
    this.drawn.clear();
    put(this.body);
    this.headings.forEach((heading, column) => {
      const direction = this.order.isFalling ? "descending" : "ascending";
      heading.setAttribute("aria-sort", column === this.order.column ? direction : "none");
    });
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const page = this.data?.rowsInView ?? 1;
    /** @type {Record<string, number>} */
    const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity };
    if (event.key in steps) this.moveTo(this.cursor + steps[event.key]);
    else if (event.key === "Enter" || event.key === " ") this.choose(this.cursor);
    else return;
    event.preventDefault();
  }

  /** @param {number} place */
  choose(place) {
    this.moveTo(place);
    this.emit({ rank: this.rows[place][0], version: this.data?.version });
  }

  /** Scrolls no further than it must. @param {number} place */
  moveTo(place) {
    this.cursor = clamp(place, 0, this.rows.length - 1);
    const height = this.rowHeight();
    const above = clamp(this.grid.scrollTop / height, this.cursor + 1 - (this.data?.rowsInView ?? 1), this.cursor);
    this.grid.scrollTop = above * height;
    this.draw(above);
  }

  rowHeight() {
    return this.body.getBoundingClientRect().height / this.rows.length || 1;
  }

  /** Rows that stay in view are kept, or a click that began on one would be lost. @param {number} rowsAbove */
  draw(rowsAbove) {
    const { start, end } = placesToDraw(this.rows.length, rowsAbove, this.data?.rowsInView ?? 1);
    for (const [place, row] of this.drawn) {
      if (place >= start && place < end) continue;
      row.remove();
      this.drawn.delete(place);
    }
    for (let place = end - 1; place >= start; place--) {
      const row = this.drawn.get(place) ?? this.body.insertBefore(this.rowAt(place), this.drawn.get(place + 1) ?? null);
      this.drawn.set(place, row);
      row.setAttribute("aria-selected", String(this.rows[place][0] === this.data?.open));
      row.classList.toggle("cursor", place === this.cursor);
    }
    this.grid.setAttribute("aria-activedescendant", `row-${this.cursor}`);
  }

  /** @param {number} place @returns {HTMLElement} */
  rowAt(place) {
    const [rank, size, gini, names] = this.rows[place];
    const texts = [rank.toLocaleString("en"), size.toLocaleString("en"), gini.toFixed(3), names];
    const cells = texts.map((text) => html("div", { role: "gridcell" }, text));
    const position = { id: `row-${place}`, "aria-rowindex": place + 2, style: `--place: ${place}` };
    return html("div", { role: "row", ...position, title: names, onclick: () => this.choose(place) }, cells);
  }
}
