// Which keys turn the page.

/** @type {Record<string, number>} */
const SCREENS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const OPEN_MENU = "[role=combobox][aria-expanded=true], [role=listbox], [role=option]";
const TAKES_ARROWS = [
  "input:not([type=checkbox], [role=combobox])",
  "textarea, select, [role=slider], [role=application], [role=radio]",
].join();

/**
 * How many screens a key goes on. A focused slider keeps its arrows, but not the page keys:
 * a clicker sends those, and must work after a slider has been dragged.
 * @param {KeyboardEvent} event
 */
export function screensFor(event) {
  const [target] = event.composedPath();
  const kept = event.key.startsWith("Arrow") ? `${OPEN_MENU}, ${TAKES_ARROWS}` : OPEN_MENU;
  if (target instanceof Element && target.closest(kept)) return 0;
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return 0;
  return SCREENS[event.key] ?? 0;
}
