// Each heart as a thin line on a canvas. A frame adds only what is new.

/** @import { Heart, Hearts } from "../teaching/hearts.js" */

/** Drawing everything anew is spread over frames, so that the pacer never stutters. */
const MOST_BEATS_A_FRAME = 3000;
/** With more hearts, lines are one pixel wide, which is several times quicker to draw. */
const MOST_WIDE_LINES = 64;
const WIDE_PX = 1.6;

export class Threads {
  #canvas;
  #pen;
  /** @type {Map<Heart, number>} how many of each heart's beats are on the canvas */
  #drawn = new Map();
  /** All that the lines on the canvas depend on. */
  #drawnFor = "";
  #size = { width: 0, height: 0 };
  #colour;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {AbortSignal} signal
   */
  constructor(canvas, signal) {
    this.#canvas = canvas;
    this.#pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.#colour = getComputedStyle(canvas).color;
    const watching = new ResizeObserver(() => {
      this.#size = { width: canvas.clientWidth, height: canvas.clientHeight };
    });
    watching.observe(canvas);
    signal.addEventListener("abort", () => watching.disconnect());
  }

  /**
   * Returns whether every beat is now drawn.
   * @param {Hearts} hearts
   * @param {number} length seconds across
   * @param {number} reach beats a minute from the middle to the edge
   */
  draw(hearts, length, reach) {
    const [width = 0, height = 0] = Object.values(this.#size).map((side) =>
      Math.round(side * devicePixelRatio),
    );
    // In steps, so that not every newcomer changes the ink.
    const crowd = 2 ** Math.round(Math.log2(hearts.byLine.size || 1));
    const drawnFor = [hearts.edition, width, height, length, reach, crowd].join();
    if (drawnFor !== this.#drawnFor) this.#wipe(width, height, crowd);
    this.#drawnFor = drawnFor;

    let budget = MOST_BEATS_A_FRAME;
    for (const heart of hearts.byLine.values()) {
      const [from, to] = [this.#drawn.get(heart) ?? 0, heart.ends.length];
      if (from === to) continue;
      if (budget <= 0) return false;
      this.#pen.beginPath();
      for (let i = Math.max(0, from - 1); i < to; i++) {
        const x = (width * heart.time(i)) / length;
        const y = (height / 2) * (1 - Number(heart.values[i]) / reach);
        if (i >= from && heart.joins(i)) this.#pen.lineTo(x, y);
        else this.#pen.moveTo(x, y);
      }
      this.#pen.stroke();
      this.#drawn.set(heart, to);
      budget -= to - from;
    }
    return true;
  }

  /**
   * The more lines, the fainter each, so that the ink shows where most of them run.
   * @param {number} width
   * @param {number} height
   * @param {number} crowd
   */
  #wipe(width, height, crowd) {
    Object.assign(this.#canvas, { width, height });
    this.#drawn.clear();
    Object.assign(this.#pen, {
      strokeStyle: this.#colour,
      globalAlpha: Math.min(0.6, 2.4 / crowd ** 0.7),
      lineWidth: crowd > MOST_WIDE_LINES ? 1 : WIDE_PX * devicePixelRatio,
      lineJoin: "bevel",
    });
  }
}
