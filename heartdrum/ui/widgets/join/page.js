// The parts of the student's page.

import { find, write } from "../shared/dom.js";

export const part = (/** @type {string} */ selector) => find(document, selector, HTMLElement);

/**
 * @param {string} selector
 * @param {string} text
 */
export const say = (selector, text) => write(part(selector), text);

/** @param {Record<string, unknown>} parts whether each is shown, by its selector */
export function show(parts) {
  for (const [selector, isShown] of Object.entries(parts)) {
    part(selector).toggleAttribute("hidden", !isShown);
  }
}

/** @param {Record<string, (button: HTMLElement) => unknown>} presses by the button's selector */
export function onPress(presses) {
  for (const [selector, press] of Object.entries(presses)) {
    part(selector).addEventListener("click", () => press(part(selector)));
  }
}

/**
 * Shows one screen, and takes the keyboard and a screen reader to it.
 * @param {string} name
 */
export function turnTo(name) {
  if (document.body.dataset.showing === name) return;
  document.body.dataset.showing = name;
  for (const screen of document.querySelectorAll("section")) {
    screen.hidden = screen.dataset.screen !== name;
  }
  part(name === "code" ? "#code" : `[data-screen=${name}] h1`).focus({ preventScroll: true });
  scrollTo(0, 0);
}
