// A poll stays on the phones only while the projector shows it.

import { teacher } from "../teaching/teacher.js";
import { takenDown } from "./polls.js";

/** A page that is drawn anew lets go for a moment, which the phones should not see. */
const REDRAWING_MS = 500;
/** After a reload. The tab may have come back on another page. */
const LOADING_MS = 10_000;

let holders = 0;

function takeDownIfLeft() {
  const { plan } = teacher;
  if (!holders && plan.polls[plan.poll ?? ""]?.topic) teacher.steer(takenDown(plan));
}

/** @param {AbortSignal} signal aborts when the projector has moved on */
export function holdPoll(signal) {
  holders += 1;
  signal.addEventListener("abort", () => {
    holders -= 1;
    setTimeout(takeDownIfLeft, REDRAWING_MS);
  });
}

setTimeout(takeDownIfLeft, LOADING_MS);
