// @ts-check

/** What `use` gives, or nothing where the browser's storage is switched off. @template T @param {() => T} use */
export function withStorage(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}
