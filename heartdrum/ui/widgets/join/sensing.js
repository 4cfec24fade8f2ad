// Helping a student to find their pulse. Once it is found, the screen looks like anyone's.

import { whyNoCamera } from "../live/camera.js";
import { ADVICE } from "../live/finger.js";
import { drawTrace } from "../live/trace.js";
import { RATE_HZ } from "../live/upstrokes.js";
import { Viewfinder } from "../live/viewfinder.js";
import { find } from "../shared/dom.js";
import { onPress, part, say, show } from "./page.js";
import { Sensor } from "./sensor.js";

const WATCHING = "You are watching. Keep still, and breathe calmly.";
// The camera's own words assume a page that has told how to begin, and that shows the wave.
const OWN_ADVICE = {
  [ADVICE.cover]: "Rest a fingertip lightly on the back camera and its torch.",
  [ADVICE.good]: "Your pulse is found. Keep still, and breathe calmly.",
};
const ANYWAY = "You can still breathe along and vote.";

/**
 * Returns what to call whenever something may have changed.
 * @param {import("./seat.js").Seat} seat
 */
export function sensing(seat) {
  const sensor = new Sensor(seat);
  const trace = find(document, ".trail path", SVGPathElement);
  new Viewfinder(part(".viewfinder"), sensor, new AbortController().signal);
  onPress({ ".start": () => sensor.start() });

  function advice() {
    if (!seat.held.consent) return WATCHING;
    if (!sensor.source) return `${sensor.message} ${ANYWAY}`;
    return OWN_ADVICE[sensor.message] ?? sensor.message;
  }

  function draw() {
    const { source, hasPulse } = sensor;
    const wave = (!hasPulse && source?.finger.wave) || [];
    drawTrace(trace, wave, 6 * RATE_HZ, 0.3);
    trace.parentElement?.toggleAttribute("hidden", !wave.length);
    say(".sensing .advice", advice());
    part(".sensing").classList.toggle("urgent", Boolean(source && source.finger.advice !== "good"));
    show({ ".start": seat.wantsBeats && !source && !whyNoCamera() });
  }
  sensor.addEventListener("change", draw);

  return (/** @type {boolean} */ isShown) => {
    // Each run is a new occasion, so a camera that gave up in the lobby starts with the countdown.
    sensor.serve(seat.wantsBeats && !document.hidden ? (seat.held.state?.run?.id ?? "") : null);
    show({ ".sensing": isShown });
    draw();
  };
}
