// What the camera sees while it searches for a pulse, so that one can find the lens to cover.

import { element } from "../shared/dom.js";
import { Camera } from "./camera.js";

export class Viewfinder {
  #camera;
  #video = element("video", { playsinline: "", "aria-label": "What the camera sees" });
  #another = element("button", { type: "button" }, "Try another lens");

  /**
   * @param {HTMLElement} container empty; it is hidden unless a camera is searching
   * @param {EventTarget & { source: unknown }} owner of the camera; it dispatches "change"
   * @param {AbortSignal} signal
   */
  constructor(container, owner, signal) {
    this.#camera = () => (owner.source instanceof Camera ? owner.source : null);
    this.container = container;
    this.#video.muted = true;
    const hint = "Move your finger until this picture turns one plain colour.";
    container.replaceChildren(
      this.#video,
      element("div", {}, element("p", { class: "small" }, hint), this.#another),
    );
    this.#another.addEventListener("click", () => this.#camera()?.nextLens(), { signal });
    owner.addEventListener("change", () => this.#draw(), { signal });
    signal.addEventListener("abort", () => this.#play(null));
    this.#draw();
  }

  #draw() {
    const source = this.#camera();
    const shown = source?.searching && (source.stream || source.switching) ? source : null;
    this.container.hidden = !shown;
    this.#another.hidden = (shown?.lenses.length ?? 0) < 2;
    this.#play(shown?.stream ?? null);
  }

  /** @param {MediaStream | null} stream */
  #play(stream) {
    if (this.#video.srcObject === stream) return;
    this.#video.srcObject = stream;
    // It is refused only if the stream has changed again.
    if (stream) this.#video.play().catch(() => {});
  }
}
