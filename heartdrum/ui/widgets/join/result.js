// A student's own result, and the way from it into the whole app.

import { loadKit } from "../bank/load.js";
import { showCard } from "../result/card.js";
import { speaker } from "../shared/speaker.js";
import { HANDED_KEY, tabStorage, write } from "../storage/browser.js";
import { onPress, part, say, show } from "./page.js";
import { recordOf } from "./recording.js";

const ONWARD = "Open in Heartdrum";
const NO_BEATS = "This phone holds no pulse of these three minutes, so it has no result.";
const NO_ROOM = "This browser's storage is full or off. Save the session, and open that file.";
const RETRY_MS = 2000;

/**
 * Returns what to call with whether the result is shown.
 * @param {import("./seat.js").Seat} seat
 */
export function ownResult(seat) {
  const { held } = seat;
  /** @type {typeof held.card} */
  let shown = null;
  let [close, isLoading] = [() => {}, false];

  function openInApp() {
    const record = recordOf(held);
    if (record && write(tabStorage, HANDED_KEY, record)) location.assign("my_heart");
    else say(".not-handed", record ? NO_ROOM : NO_BEATS);
  }

  /** The drums are most of the page's weight, so they come only for a card that can sound. */
  async function loadDrums() {
    isLoading = true;
    try {
      speaker.kit = await loadKit(String(document.body.dataset.kit), speaker.context);
    } catch (error) {
      console.warn("The drum sounds did not load. Trying again.", error);
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
      isLoading = false;
    }
  }

  /** @param {boolean} hasBeats */
  function whyNoCard(hasBeats) {
    if (!hasBeats) return NO_BEATS;
    if (seat.whyNoCard) return seat.whyNoCard;
    const canCome = !seat.line.closed && held.state?.run;
    return canCome ? "Working out your result…" : "Heartdrum can still show your result.";
  }

  onPress({ ".onward": openInApp });
  // A recording that has not yet reached the app is withdrawn with the rest.
  seat.addEventListener("change", () => held.consent || tabStorage?.removeItem(HANDED_KEY));

  return (/** @type {boolean} */ isShown) => {
    const card = isShown ? held.card : null;
    if (card !== shown) {
      close();
      [shown, close] = [card, card ? showCard(part(".own"), card, openInApp, ONWARD) : () => {}];
    }
    if (!isShown) return;
    if (!isLoading && card?.paces.some(({ average }) => average)) loadDrums();
    const hasBeats = !card && recordOf(held) !== null;
    say(".no-card", card ? "" : whyNoCard(hasBeats));
    show({ ".onward": hasBeats });
  };
}
