// A button to mute each voice, and a slider for its level.

import { element, find } from "../shared/dom.js";
import { widget } from "../shared/widget.js";

export default widget(({ root, send, signal }) => {
  /** @type {Record<string, number>} */
  let levels = {};
  const channels = [...root.querySelectorAll("[data-voice]")].map((row) => {
    const [voice, button] = [row.getAttribute("data-voice"), find(row, "button", HTMLElement)];
    const range = { type: "range", min: 0, max: 1.5, step: 0.05, value: 1 };
    const slider = element("input", { ...range, "aria-label": `${button.textContent} level` });
    row.querySelector("input")?.remove();
    row.append(slider);
    return { voice: voice ?? "", button, slider };
  });
  const show = () => {
    for (const { voice, button, slider } of channels) {
      button.setAttribute("aria-pressed", String(Boolean(levels[voice])));
      if (levels[voice]) slider.valueAsNumber = levels[voice];
    }
  };
  /** @type {(voice: string, level: number) => void} */
  const set = (voice, level) => {
    levels = { ...levels, [voice]: level };
    show();
    dispatchEvent(new CustomEvent("heartdrum-levels", { detail: levels }));
  };
  for (const { voice, button, slider } of channels) {
    const mute = () => {
      set(voice, levels[voice] ? 0 : slider.valueAsNumber || 1);
      send("levels", levels);
    };
    button.addEventListener("click", mute, { signal });
    slider.addEventListener("input", () => set(voice, slider.valueAsNumber), { signal });
    slider.addEventListener("change", () => send("levels", levels), { signal });
  }
  return (/** @type {Record<string, number>} */ data) => {
    levels = data;
    show();
  };
});
