// Which keys turn the page.

/** @type {Record<string, number>} */
const SCREENS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const OPEN_MENU = "[role=combobox][aria-expanded=true], [role=listbox], [role=option]";
const TAKES_ARROWS = [
  "input:not([type=checkbox], [role=combobox])",
  "textarea, select, [role=slider], [role=application], [role=radio]",
].join();

/**
 * How many screens a key goes on. A slider keeps its arrows only for someone who reached it by
 * keyboard, and never the page keys, which a clicker sends.
 * @param {KeyboardEvent} event
 * @param {boolean} byPointer whether a press or a drag put the focus where it is
 */
export function screensFor(event, byPointer) {
  const [target] = event.composedPath();
  const keepsArrows = event.key.startsWith("Arrow") && !byPointer;
  const kept = keepsArrows ? `${OPEN_MENU}, ${TAKES_ARROWS}` : OPEN_MENU;
  if (target instanceof Element && target.closest(kept)) return 0;
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return 0;
  return SCREENS[event.key] ?? 0;
}
