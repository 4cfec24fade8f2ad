// Marks the page as presenting, which `page.css` answers with large type and no sidebar.
// The whole document goes to full screen, so that menus, which are outside any widget, still open.

import { find } from "../shared/dom.js";
import { widget } from "../shared/widget.js";
import { screensFor } from "./keys.js";

const page = document.documentElement;
const presenting = () => page.classList.contains("hd-presenting");

export default widget(({ root, send, signal }) => {
  const button = find(root, "button", HTMLButtonElement);
  let turns = false;
  /** @param {boolean} on */
  const present = (on) => {
    page.classList.toggle("hd-presenting", on);
    button.textContent = on ? "Leave full screen" : "Full screen";
    find(root, ".keys", HTMLElement).hidden = !on || !turns;
    // An iPhone has no full screen, and a browser may refuse it: the large type still helps.
    if (on && !document.fullscreenElement) page.requestFullscreen?.().catch(() => {});
    if (!on && document.fullscreenElement) document.exitFullscreen().catch(() => {});
  };
  const pressed = () => {
    present(!presenting());
    button.blur(); // so that the space bar plays
  };
  button.addEventListener("click", pressed, { signal });
  const left = () => document.fullscreenElement || present(false);
  document.addEventListener("fullscreenchange", left, { signal });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && present(false), { signal });
  signal.addEventListener("abort", () => present(false));
  present(false);

  const keys = { since: Date.now(), total: 0 };
  /** @type {number | undefined} */
  let chapter;
  let byPointer = false;
  const pointed = (/** @type {Event} */ event) => {
    byPointer = !event.composedPath().includes(button);
  };
  addEventListener("pointerdown", pointed, { signal, capture: true });
  const keyed = (/** @type {KeyboardEvent} */ event) => {
    if (event.key === "Tab") byPointer = false;
    const screens = turns && presenting() ? screensFor(event, byPointer) : 0;
    if (!screens) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.repeat) return;
    keys.total += screens;
    send("keys", { ...keys });
  };
  addEventListener("keydown", keyed, { signal, capture: true });
  return (/** @type {{ turns: boolean, chapter: number }} */ data) => {
    if (data.chapter !== (chapter ?? data.chapter)) button.scrollIntoView({ block: "end" });
    ({ turns, chapter } = data);
  };
});
