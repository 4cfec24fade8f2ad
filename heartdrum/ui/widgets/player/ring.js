// The necklace of the pattern that is playing, around a disc that swells with the breath.

import { find, reducedMotion } from "../shared/dom.js";
import { beadsInWords, drawNecklace } from "../shared/necklace.js";

const FREE_BEADS = 8;

export class Ring {
  /** @type {Element[]} */
  #beads = [];
  #drawn = "";

  /** @param {ShadowRoot} root */
  constructor(root) {
    this.svg = find(root, ".necklace", SVGSVGElement);
    this.disc = find(root, ".disc", HTMLElement);
    this.about = find(root, "figcaption b", HTMLElement);
    this.hint = find(root, "figcaption span", HTMLElement);
  }

  /**
   * Between patterns it shows the eight beats around.
   * @param {import("./player.js").Passage} passage
   * @param {number} lit
   */
  show(passage, lit) {
    // The very first beat has no symbol, so it shows the necklace that is about to start.
    const opening = passage.first + lit === 0 && Boolean(passage.number[1]);
    const index = opening ? 1 : lit;
    const [number = 0, word = 0] = [passage.number[index], passage.word[index]];
    const length = number ? Number(passage.length[index]) : FREE_BEADS;
    const place = number ? Number(passage.place[index]) : (passage.first + index) % FREE_BEADS;
    const beads = Array.from({ length }, (_, i) =>
      number
        ? Boolean((word >> (length - 1 - i)) & 1)
        : (passage.stroke[index - place + i] ?? null),
    );
    const identity = `${number}/${beads}`;
    if (identity !== this.#drawn) {
      const { label = "", about = "", colour = "" } = passage.patterns[number] ?? {};
      this.#drawn = identity;
      this.#beads = drawNecklace(this.svg, beads, colour, label);
      const name = number ? `Necklace of class ${number}` : "Necklace";
      this.svg.setAttribute("aria-label", `${name}, ${about}: ${beadsInWords(beads)}`);
      this.about.textContent = about;
    }
    const swelling = passage.breath ? " The disc swells with the breath." : "";
    this.hint.textContent = `A bead for each beat.${swelling}`;
    for (const [i, bead] of this.#beads.entries()) {
      bead.classList.toggle("now", i === place && !opening);
    }
  }

  /** @param {number | null} fullness */
  breathe(fullness) {
    const { style } = this.disc;
    const still = reducedMotion();
    style.transform = still ? "" : `scale(${0.5 + 0.5 * (fullness ?? 0)})`;
    style.opacity = String(fullness === null ? 0 : still ? 0.3 + 0.7 * fullness : 1);
  }
}
