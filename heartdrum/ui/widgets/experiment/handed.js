// Finishes the recording that a class's page has left in the tab. Other live beats are not touched.

import { live } from "../live/session.js";
import { keepTelling } from "../shared/telling.js";
import { HANDED_KEY, read, tabStorage } from "../storage/browser.js";
import { recordings } from "../storage/recordings.js";

const READING = "Reading your beats from the class…";

/**
 * Returns what to call with the server's refusal.
 * @param {import("../shared/widget.js").Host} host
 */
export function finishHanded({ trigger, signal }) {
  let record = read(tabStorage, HANDED_KEY);
  const number = Date.now();
  const isWaiting = () => Boolean(record) && !recordings.hasFinished(record.id);
  if (isWaiting()) live.message = READING;
  keepTelling(isWaiting, () => trigger("finished", { ...record, number }), signal);
  signal.addEventListener("abort", () => live.message === READING && live.say(""));
  return (/** @type {import("../live/panel.js").Refusal} */ refusal) => {
    if (!record || refusal?.number !== number) return;
    record = null;
    tabStorage?.removeItem(HANDED_KEY);
    live.say(refusal.why);
  };
}
