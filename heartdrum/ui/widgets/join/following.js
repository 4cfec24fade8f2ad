// The countdown and the steps, by the shared clock. They are the same with and without a pulse.

import { Guide } from "../experiment/guide.js";
import { Voice } from "../live/voice.js";
import { speaker } from "../shared/speaker.js";
import { courseAt } from "./course.js";
import { onPress, part, say, turnTo } from "./page.js";

const NO_BEATS = { times: [], intervals: [] };

/**
 * Returns what to call with the screen that is shown.
 * @param {import("./seat.js").Seat} seat
 */
export function following(seat) {
  // The class's sound comes from the projector alone. The tone is for earphones.
  const voice = Object.assign(new Voice(), { tone: false });
  /** @type {Guide | undefined} */
  let guide;
  let [showsLine, frame] = [true, 0];

  function animate() {
    const [{ held }, now] = [seat, seat.line.now()];
    const seconds = now - (held.run?.start ?? now);
    frame = requestAnimationFrame(animate);
    turnTo(seconds < 0 ? "countdown" : "steps");
    if (seconds < 0) return say(".count", String(Math.ceil(-seconds)));
    const { course, phase } = courseAt(held.steps, seconds);
    guide ??= new Guide(part(".during"), held.steps);
    voice.breathe(guide.draw(course, phase, showsLine ? held : NO_BEATS, now));
  }

  onPress({
    ".own-line": (button) => {
      showsLine = !showsLine;
      button.setAttribute("aria-pressed", String(showsLine));
    },
    ".tone": (button) => {
      voice.tone = !voice.tone;
      button.setAttribute("aria-pressed", String(voice.tone));
      speaker.claim(voice);
    },
  });

  return (/** @type {string} */ screen) => {
    cancelAnimationFrame(frame);
    if (screen === "countdown" || screen === "steps") animate();
    else voice.pause();
  };
}
