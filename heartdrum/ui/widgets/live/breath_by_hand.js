// The choice of how breathing is marked, the pad to hold while breathing in, and the pacer's disc.

import { element, find, reducedMotion } from "../shared/dom.js";
import { chestAt } from "./pacer.js";
import { live } from "./session.js";

const TAKES_THE_SPACE_BAR = "input, textarea, select, summary, a, button:not(.pad)";

function padAndPacer() {
  const range = { type: "range", min: 3, max: 16, step: 0.5, "aria-label": "Breaths a minute" };
  const words = element("b", {}, "Hold while you breathe in");
  const disc = element("div", { class: "pacer" }, element("i", {}), element("b", {}));
  const rate = element("label", {}, element("span", { class: "rate" }), element("input", range));
  return [
    element("button", { class: "pad" }, words, element("small", {})),
    element("div", { class: "pacing" }, disc, rate),
  ];
}

export class BreathByHand {
  /** @type {number | null} */
  #since = null;

  /** @param {import("../shared/widget.js").Host} host */
  constructor({ root, signal }) {
    this.root = root;
    if (!root.querySelector(".pad")) find(root, ".breathing", HTMLElement).append(...padAndPacer());
    this.pad = find(root, ".pad", HTMLButtonElement);
    const { pad } = this;
    for (const button of this.#choices()) {
      const choose = () => {
        live.breathing = /** @type {typeof live.breathing} */ (button.dataset.breathing);
        live.say(live.message);
        this.focus();
      };
      button.addEventListener("click", choose, { signal });
    }
    const pressed = (/** @type {PointerEvent} */ event) => {
      pad.setPointerCapture(event.pointerId);
      this.#hold(true);
    };
    pad.addEventListener("pointerdown", pressed, { signal });
    pad.addEventListener("lostpointercapture", () => this.#hold(false), { signal });
    // On a phone, a long press would open a menu.
    pad.addEventListener("contextmenu", (event) => event.preventDefault(), { signal });
    document.addEventListener("keydown", (event) => this.#key(event, true), { signal });
    document.addEventListener("keyup", (event) => this.#key(event, false), { signal });
    addEventListener("blur", () => this.#hold(false), { signal });
  }

  /** So that the space bar marks a breath, and does not press the last button again. */
  focus() {
    if (!this.pad.hidden) this.pad.focus();
  }

  draw() {
    const { breathing, source, pacer } = live;
    for (const button of this.#choices()) {
      button.setAttribute("aria-pressed", String(button.dataset.breathing === breathing));
    }
    this.pad.hidden = breathing !== "tapped";
    this.pad.classList.toggle("held", this.#since !== null);
    const count = live.record?.tapped.length ?? 0;
    find(this.root, ".pad small", HTMLElement).textContent = source
      ? `or the space bar. Breaths so far: ${count}`
      : "or the space bar, once you have started";
    find(this.root, ".pacing", HTMLElement).hidden = breathing !== "paced";
    find(this.root, ".rate", HTMLElement).textContent = `${pacer.rate} breaths a minute`;
    const slider = find(this.root, ".pacing input", HTMLInputElement);
    slider.oninput = () => {
      pacer.rate = slider.valueAsNumber;
      this.draw();
    };
    Object.assign(slider, { value: pacer.rate, disabled: Boolean(pacer.course) });
  }

  /** Moves the disc. Returns how full the chest should be; null if nobody follows the pacer. */
  animate() {
    const { pacer } = live;
    const pacing = live.source && live.breathing === "paced";
    const chest = pacing ? chestAt(live.pacerPhase()) : null;
    const size = reducedMotion() ? Number(pacing && pacer.breathingIn) : (chest ?? 0);
    find(this.root, ".pacer i", HTMLElement).style.transform = `scale(${0.4 + 0.6 * size})`;
    const [word, text] = [
      find(this.root, ".pacer b", HTMLElement),
      pacer.breathingIn ? "In" : "Out",
    ];
    if (word.textContent !== (pacing ? text : "Pacer")) word.textContent = pacing ? text : "Pacer";
    return chest;
  }

  #choices() {
    return [...this.root.querySelectorAll("button")].filter((button) => button.dataset.breathing);
  }

  /**
   * @param {KeyboardEvent} event
   * @param {boolean} down
   */
  #key(event, down) {
    const [target] = event.composedPath();
    const taken = target instanceof Element && target.closest(TAKES_THE_SPACE_BAR);
    if (event.code !== "Space" || live.breathing !== "tapped" || (down && taken)) return;
    if (!taken) event.preventDefault();
    this.#hold(down);
  }

  /** @param {boolean} down */
  #hold(down) {
    if (!down && this.#since !== null && live.source) {
      live.record?.tapped.push([this.#since, live.now()]);
    }
    this.#since = down && live.source ? (this.#since ?? live.now()) : null;
    this.draw();
  }
}
