// One version of the score on a stage of its own, which can be clicked and stepped through.

import { find, setAttributes } from "../shared/dom.js";
import { clockText } from "../shared/numbers.js";
import { beatInWords } from "../shared/stage/names.js";
import { Stage } from "../shared/stage/stage.js";

/** @type {Record<string, number>} */
const KEY_STEPS = { ArrowLeft: -1, ArrowRight: 1 };

export class Lane {
  /**
   * @param {import("../shared/widget.js").Host} host
   * @param {string} version
   * @param {(index: number) => void} seek
   */
  constructor({ root, signal }, version, seek) {
    this.version = version;
    this.section = find(root, `section[data-version=${version}]`, HTMLElement);
    this.stage = new Stage(find(this.section, "div", HTMLElement), { rows: [] }, signal);
    const { window } = this.stage;
    const label = `${version === "shuffled" ? "Shuffled beats" : "Beats"}, one by one`;
    setAttributes(window, { role: "slider", tabindex: 0, "aria-label": label, "aria-valuenow": 0 });
    const keyed = (/** @type {KeyboardEvent} */ event) => {
      const step = KEY_STEPS[event.key];
      if (!step) return;
      event.preventDefault();
      seek(this.stage.index + step);
    };
    window.addEventListener("click", ({ clientX }) => seek(this.stage.indexAt(clientX)), {
      signal,
    });
    window.addEventListener("keydown", keyed, { signal });
  }

  /**
   * The text alternative of the beat under the playhead.
   * @param {import("./player.js").Passage} passage
   * @param {number} index
   */
  describe(passage, index) {
    const time = clockText(Number(passage.clock[index]));
    setAttributes(this.stage.window, {
      "aria-valuemax": passage.first + passage.time.length,
      "aria-valuenow": passage.first + index,
      "aria-valuetext": `${time}, ${beatInWords(passage, index)}`,
    });
  }
}
