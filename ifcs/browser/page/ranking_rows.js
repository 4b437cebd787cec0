// @ts-check
// The order of a ranking's rows, and which of them are in view.

/** @typedef {[rank: number, size: number, gini: number, names: string]} Row */
/** @typedef {{ column: number, isFalling: boolean }} Order */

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
