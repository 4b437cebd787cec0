// @ts-check
// The field of motif text has several lines, where Streamlit wants Ctrl+Enter. Here Enter applies it, as in one line.

/** @param {KeyboardEvent} event */
export function applyMotifTextOnEnter(event) {
  const field = event.target;
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  if (!(field instanceof HTMLTextAreaElement) || !field.closest(".st-key-motif-text")) return;
  event.preventDefault();
  field.blur();
  field.focus();
}
