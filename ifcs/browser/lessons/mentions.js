// @ts-check
// The vertices that a lesson's text speaks of, which the picture must label however small it is.

const WORD = /[\p{L}\p{N}]/u;

/** @param {string} text @param {Iterable<{ id: number, label: string }>} nodes */
export function mentionedIn(text, nodes) {
  const standsAlone = (/** @type {string} */ label) => {
    for (let at = text.indexOf(label); at >= 0; at = text.indexOf(label, at + 1)) {
      if (!WORD.test(text.charAt(at - 1) + text.charAt(at + label.length))) return true;
    }
    return false;
  };
  return [...nodes].filter(({ label }) => label && standsAlone(label)).map(({ id }) => id);
}
