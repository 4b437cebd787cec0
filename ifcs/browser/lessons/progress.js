// @ts-check
// A student's place and answers in each lesson. They last as long as the tab, so the next person at it starts afresh.
import { withStorage } from "../core/storage.js";

/** @typedef {{ at: number, attempts: (import("./attempt.js").Saved | undefined)[] }} Progress */

/** @type {Map<string, Progress>} */
const sinceLoading = new Map(); // all that there is where storage is switched off

/**
 * @param {string} key a digest of the lesson, so that a changed one starts afresh
 * @param {boolean} isPlaceLinked whether the address holds the place, and so decides it when the page loads
 * @returns {Progress}
 */
export function progressIn(key, isPlaceLinked) {
  const stored = withStorage(() => JSON.parse(sessionStorage.getItem(`ifcs-lesson-${key}`) ?? "null"));
  return sinceLoading.get(key) ?? { at: stored && !isPlaceLinked ? stored.at : 0, attempts: stored?.attempts ?? [] };
}

/** @param {string} key @param {Progress} progress */
export function keepProgress(key, progress) {
  sinceLoading.set(key, progress);
  withStorage(() => sessionStorage.setItem(`ifcs-lesson-${key}`, JSON.stringify(progress)));
}
