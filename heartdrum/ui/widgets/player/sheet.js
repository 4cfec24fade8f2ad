// Two engraved lines, turned as the playhead goes.

import { find } from "../shared/dom.js";

/** @typedef {import("./player.js").Passage} Passage */

const LINE_HEIGHT = 132; // of the tallest engraving, in its own units

export class Sheet {
  /** @type {Map<number, Element>} */
  #notes = new Map();
  #drawn = "";

  /**
   * @param {import("../shared/widget.js").Host} host
   * @param {(index: number) => void} seek
   */
  constructor({ root, signal }, seek) {
    this.lines = find(root, ".notation", HTMLElement);
    this.legend = find(root, ".legend", HTMLElement);
    this.lines.addEventListener("click", (event) => this.#seekNearest(event, seek), { signal });
  }

  /**
   * @param {Passage} passage
   * @param {number} index of the beat to light
   */
  show({ sheet, lines, first, last }, index) {
    if (!sheet) return;
    const line = lines.findIndex(({ to }) => index < to);
    const top = last ? Math.max(0, Math.min(line, lines.length - 2)) : line;
    const markup = sheet.lines.slice(top, top + 2).join("");
    const identity = `${this.lines.clientWidth}/${first}${markup}`;
    if (identity !== this.#drawn) {
      this.#drawn = identity;
      this.legend.textContent = sheet.legend;
      this.#engrave(markup, first);
    }
    for (const [at, note] of this.#notes) note.classList.toggle("now", at === index);
  }

  /**
   * @param {string} markup engraved from numbers; holds no user's text
   * @param {number} first
   */
  #engrave(markup, first) {
    const { lines } = this;
    lines.innerHTML = markup;
    const svgs = [...lines.children].filter((child) => child instanceof SVGSVGElement);
    const fits = svgs.map((svg) => lines.clientWidth / svg.viewBox.baseVal.width);
    const scale = Math.min(lines.clientHeight / 2 / LINE_HEIGHT, ...fits);
    for (const svg of svgs) svg.setAttribute("width", String(svg.viewBox.baseVal.width * scale));
    const notes = [...lines.querySelectorAll("[id^=b]")].filter(({ id }) => /^b\d+$/.test(id));
    this.#notes = new Map(notes.map((note) => [Number(note.id.slice(1)) - first, note]));
  }

  /**
   * @param {MouseEvent} event
   * @param {(index: number) => void} seek
   */
  #seekNearest({ clientX, clientY }, seek) {
    const [nearest] = [...this.#notes]
      .map(([index, note]) => {
        const { x, y, width, height } = note.getBoundingClientRect();
        return { index, away: Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY) };
      })
      .sort((a, b) => a.away - b.away);
    if (nearest) seek(nearest.index);
  }
}
