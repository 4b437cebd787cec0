// @ts-check
// Which candidates a panel shows when it has no room for all.

/** @typedef {{ vertex: number, gone?: boolean }} Entry */

/**
 * Those that the sentence names come first, and then the survivors.
 * @template {Entry} T
 * @param {T[]} entries
 * @param {number[]} named
 */
export function byImportance(entries, named) {
  const rank = (/** @type {T} */ { vertex, gone }) => (named.includes(vertex) ? 0 : 2) + Number(Boolean(gone));
  return entries.toSorted((one, other) => rank(one) - rank(other));
}

/**
 * The vertices for the slots of one column. Each keeps its slot from step to step, unless a named one needs it.
 * @param {Entry[]} entries as they are when both passes are over
 * @param {number} slots
 * @param {number[]} named
 */
export function inSlots(entries, slots, named) {
  const all = (entries.length > slots ? byImportance(entries, []) : entries).map(({ vertex }) => vertex);
  const shown = all.slice(0, slots);
  for (const vertex of all.slice(slots).filter((each) => named.includes(each))) {
    const spare = shown.findLastIndex((each) => !named.includes(each));
    if (spare >= 0) shown[spare] = vertex;
  }
  return shown;
}

/**
 * How many a set holds: "18", "18 of 30 drawn", or "18 drawn" while its size is unknown.
 * @param {number} drawn
 * @param {number | undefined} size
 */
export function sizeText(drawn, size) {
  if (size === drawn) return `${drawn}`;
  return size === undefined ? `${drawn} drawn` : `${drawn} of ${size.toLocaleString("en")} drawn`;
}
