// The two ways to one's own heart, and what to tell before each.

import { Camera, whyNoCamera } from "./camera.js";
import { live } from "./session.js";
import { Strap, whyNoStrap } from "./strap.js";

/** @typedef {"camera" | "strap"} OwnKind */

const SOURCES = {
  camera: {
    Source: Camera,
    whyNot: whyNoCamera,
    how: "Sit down and press Start. Then rest a fingertip lightly on the back camera and its torch. No picture is kept or sent.",
  },
  strap: {
    Source: Strap,
    whyNot: whyNoStrap,
    how: "Wet the strap's pads and put it on. Press Start, and choose it from the browser's list.",
  },
};

/**
 * What to do, or why it cannot work here.
 * @param {OwnKind} kind
 */
export const howToStart = (kind) => SOURCES[kind].whyNot() || SOURCES[kind].how;

/** @param {OwnKind} kind */
export async function startOwn(kind) {
  const { Source, whyNot } = SOURCES[kind];
  if (whyNot()) live.say(whyNot());
  else await live.start(kind, (sink) => new Source(sink));
}
