// @ts-check
// Conditions as a sketch holds them: text with no subject, such as "year >= 1990".

/**
 * @typedef {{ low: string, high: string, count: number }} Bin
 * @typedef {{ title: string, literal: string, count?: number, attribute?: string }} Choice
 * @typedef {{ name: string, written: string, kind: string, note: string, bins: Bin[], values: Choice[], distinct: number }} Offer
 * @typedef {{ role: string, attribute: string, operator: string, other_role: string, other_attribute: string,
 *   difference?: { limit: number, is_absolute: boolean } | null }} Comparison
 * @typedef {{ name: string, type: string, conditions?: string[] }} Vertex
 * @typedef {{ source: string, target: string, directed: boolean, relation: string | null, alternatives?: string[],
 *   conditions?: string[], forbidden?: boolean }} Edge
 * @typedef {{ vertices: Vertex[], edges: Edge[], comparisons?: Comparison[] }} Sketch
 */

const MOST_LINES = 3;

/** @type {Record<string, string>} */
export const SIGNS = { "=": "=", "<>": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥" };

/** Shorter, for a drawing. What is in quotes stays as it is. @param {string} condition */
export function pretty(condition) {
  const parts = /date\('([\d-]+)'\)|'(?:[^'\\]|\\.)*'|`[^`]*`|<>|<=|>=/g;
  return condition.replace(parts, (part, day) => day ?? SIGNS[part] ?? part);
}

/** @param {Comparison} comparison */
export function comparisonText(comparison, withRole = false) {
  const { role, attribute, operator, other_role, other_attribute, difference } = comparison;
  const [own, other] = [withRole ? `${role}.${attribute}` : attribute, `${other_role}.${other_attribute}`];
  if (!difference) return `${own} ${SIGNS[operator]} ${other}`;
  const bar = difference.is_absolute ? "|" : "";
  return `${bar}${own} − ${other}${bar} ${SIGNS[operator]} ${difference.limit}`;
}

/** @param {Edge} edge */
export const relationsOf = (edge) => (edge.relation === null ? [] : [edge.relation, ...(edge.alternatives ?? [])]);

/** @param {string[]} lines */
const few = (lines) =>
  lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), `and ${lines.length - MOST_LINES + 1} more`] : lines;

/** What is written beside a vertex. @param {Sketch} sketch @param {string} name */
export function vertexLines(sketch, name) {
  const own = sketch.vertices.find((vertex) => vertex.name === name)?.conditions ?? [];
  const compared = (sketch.comparisons ?? []).filter(({ role }) => role === name);
  return few([...own.map(pretty), ...compared.map((each) => comparisonText(each))]);
}

/** @param {Edge} edge */
export const edgeLines = (edge) => few((edge.conditions ?? []).map(pretty));

/**
 * A bound that is empty is left open. One that is as it was in `old` keeps its sign, which may be a strict one.
 * @param {Offer} offer @param {string} low @param {string} high @param {string[]} old
 */
export function rangeConditions(offer, low, high, old = []) {
  /** @param {string} value */
  const literal = (value) => (offer.kind === "date" ? `date('${value}')` : value);
  if (low !== "" && low === high) return [`${offer.written} = ${literal(low)}`];
  /** @param {string} sign @param {string} value */
  const bound = (sign, value) => {
    const strict = `${offer.written} ${sign} ${literal(value)}`;
    return value === "" ? [] : [old.includes(strict) ? strict : `${offer.written} ${sign}= ${literal(value)}`];
  };
  return [...bound(">", low), ...bound("<", high)];
}

/** What some conditions ask of an attribute, as far as a form can show it. @param {Offer} offer @param {string[]} conditions */
export function askedOf(offer, conditions) {
  const asked = { low: "", high: "", literals: /** @type {string[]} */ ([]), isExcluding: false };
  for (const condition of conditions.filter((each) => subjectOf(each) === offer.written)) {
    const isNegated = !condition.startsWith(`${offer.written} `);
    const test = condition.slice((isNegated ? "NOT ".length : 0) + offer.written.length + 1);
    const [sign, value] = [test.slice(0, test.indexOf(" ")), test.slice(test.indexOf(" ") + 1)];
    if (["=", "<>", "IN"].includes(sign)) {
      asked.literals = value.match(/date\('[^']*'\)|'(?:[^'\\]|\\.)*'|[^\s,[\]]+/g) ?? [];
      asked.isExcluding = isNegated !== (sign === "<>");
    }
    const bound = isNegated ? "" : value.replace(/^date\('(.*)'\)$/, "$1");
    if (["=", ">", ">="].includes(sign)) asked.low = bound;
    if (["=", "<", "<="].includes(sign)) asked.high = bound;
  }
  return asked;
}

/** @param {Offer} offer @param {string[]} literals @param {boolean} isExcluding */
export function pickConditions(offer, literals, isExcluding) {
  if (literals.length === 0) return [];
  if (literals.length === 1) return [`${offer.written} ${isExcluding ? "<>" : "="} ${literals[0]}`];
  return [`${isExcluding ? "NOT " : ""}${offer.written} IN [${literals.join(", ")}]`];
}

/** The bounds of the bins from one to another. The outermost leave theirs open. @param {Bin[]} bins @param {number} one @param {number} other */
export function boundsOf(bins, one, other) {
  const [first, last] = [Math.min(one, other), Math.max(one, other)];
  return { low: first > 0 ? bins[first].low : "", high: last < bins.length - 1 ? bins[last].high : "" };
}

/**
 * The attribute that a condition compares with plain values, as the forms write one. A name and an id are one subject.
 * @param {string} condition
 */
function subjectOf(condition) {
  const bare = condition.replace(/`[^`]*`|'(?:[^'\\]|\\.)*'/g, (part) => (part[0] === "`" ? part : "''"));
  const value = String.raw`(?:''|date\(''\)|-?[\d.][\w.+-]*|true|false)`;
  const test = String.raw`^(?:NOT )?(\x60[^\x60]*\x60|[^\s(]+) (?:(?:=|<>|[<>]=?) ${value}|IN \[[^\]]*\])$`;
  const subject = new RegExp(test, "i").exec(bare)?.[1];
  return subject === "id" ? "label" : subject;
}

/** Those of the `old` conditions that choosing the new ones takes the place of. @param {string[]} old @param {string[]} chosen */
export function replacedBy(old, chosen) {
  const subjects = new Set(chosen.map(subjectOf));
  return old.filter((condition) => subjectOf(condition) !== undefined && subjects.has(subjectOf(condition)));
}

/** Whether two comparisons are between the same two values, either way round. @param {Comparison} one @param {Comparison} other */
export function compareTheSame(one, other) {
  /** @param {Comparison} each */
  const sides = (each) => [`${each.role}\0${each.attribute}`, `${each.other_role}\0${each.other_attribute}`].sort();
  return JSON.stringify(sides(one)) === JSON.stringify(sides(other));
}
