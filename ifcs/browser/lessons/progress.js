// @ts-check
// A student's place and answers in each lesson. They last as long as the tab, so the next person at it starts afresh.

/** @typedef {{ at: number, attempts: (import("./attempt.js").Saved | undefined)[] }} Progress */

/** @type {Map<string, Progress>} */
const sinceLoading = new Map();

/**
 * @param {string} key a digest of the lesson, so that a changed one starts afresh
 * @param {boolean} isPlaceLinked whether the address holds the place, and so decides it when the page loads
 * @returns {Progress}
 */
export function progressIn(key, isPlaceLinked) {
  const known = sinceLoading.get(key);
  if (known) return known;
  try {
    const { at, attempts } = JSON.parse(sessionStorage.getItem(`ifcs-lesson-${key}`) ?? "");
    return { at: isPlaceLinked ? 0 : at, attempts };
  } catch {
    return { at: 0, attempts: [] }; // nothing is stored, or storage is switched off
  }
}

/**
 * @param {string} key
 * @param {Progress} progress
 */
export function keepProgress(key, progress) {
  sinceLoading.set(key, progress);
  try {
    sessionStorage.setItem(`ifcs-lesson-${key}`, JSON.stringify(progress));
  } catch {
    // Without storage, it lasts until the page is loaded again.
  }
}
