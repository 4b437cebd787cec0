// @ts-check
// Whether a key is for the player, or for the control that has the focus.

const FIELDS = "input, textarea, [role=listbox], [role=dialog], canvas[tabindex]";
const CHOICES = "select, [role=radiogroup]";
const PLAYING = [" ", "ArrowLeft", "ArrowRight"];

let cameByTab = false;
globalThis.addEventListener?.("pointerdown", () => (cameByTab = false), true);
globalThis.addEventListener?.("keydown", (event) => (cameByTab ||= event.key === "Tab"), true);

/**
 * A list keeps the focus after a choice is made in it. It then has no use for the keys that play, unless someone
 * came to it by Tab to choose with them.
 * @param {KeyboardEvent} event
 */
export function isMeantElsewhere(event) {
  const focused = /** @type {HTMLElement} */ (event.composedPath()[0]);
  if (event.ctrlKey || event.metaKey || event.altKey || focused.ariaExpanded === "true") return true;
  if (event.composedPath().some((each) => each instanceof Element && each.hasAttribute("data-own-keys"))) return true;
  if (focused.matches?.("textarea, [role=dialog] *")) return true;
  if (event.key.startsWith("Page")) return false; // a presenter's clicker
  if (focused.matches?.("[role=combobox]")) return !PLAYING.includes(event.key);
  if (focused.closest?.(CHOICES)) return cameByTab || !PLAYING.includes(event.key);
  return Boolean(focused.closest?.(FIELDS));
}

/** Space presses a button that was reached by Tab. @param {KeyboardEvent} event */
export function pressesButton(event) {
  const focused = /** @type {HTMLElement} */ (event.composedPath()[0]);
  return event.key === " " && cameByTab && Boolean(focused.matches?.("button, summary"));
}
