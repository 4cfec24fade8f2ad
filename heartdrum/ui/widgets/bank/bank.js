// Hands the chosen kit to the speaker. It shows nothing.

import { speaker } from "../shared/speaker.js";
import { widget } from "../shared/widget.js";
import { loadKit } from "./load.js";

const RETRY_MS = 2000;
let latest = 0;

/**
 * The kit before sounds on until this one has come. A later choice overtakes it.
 * @param {string} address
 */
async function choose(address) {
  const turn = ++latest;
  while (turn === latest) {
    try {
      const kit = await loadKit(address, speaker.context);
      if (turn === latest) speaker.kit = kit;
      return;
    } catch (error) {
      console.warn("The drum sounds did not load. Trying again.", error);
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
  }
}

export default widget(() => (/** @type {{ address: string }} */ { address }) => {
  choose(address);
});
