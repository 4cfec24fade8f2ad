// The result's card in any element. It needs base.css, swing/plot.css and result.css, and to
// sound, a kit in the speaker.

import { element, showPlayButton } from "../shared/dom.js";
import { Looper } from "../shared/looper.js";
import { speaker } from "../shared/speaker.js";
import { loopOf } from "../swing/loop.js";
import { handOver } from "./hand_over.js";
import { layOut } from "./layout.js";
import { pictureOf } from "./picture.js";
import { soundOf } from "./sound.js";

/** @import { Data } from "./layout.js" */

const PLAY = "Hear it";

/**
 * Returns what takes the card away again, and silences it.
 * @param {HTMLElement} host
 * @param {Data} data
 * @param {() => void} listen goes on to the whole recording
 * @param {string} label of its button
 */
export function showCard(host, data, listen, label = "Listen to all of it") {
  const { card, after, panels, draw } = layOut(data);
  const loopers = panels.flatMap(playable);
  const onward = element("button", { class: "main" }, label);
  onward.addEventListener("click", listen);
  after.append(
    element("div", { class: "actions" }, onward, ...saving(host, data)),
    element("p", { class: "small" }, data.footnote),
    element(
      "details",
      { class: "small" },
      element("summary", {}, "How do we know?"),
      ...data.grounds.map((text) => element("p", {}, text)),
    ),
  );
  host.classList.add("result");
  host.replaceChildren(card);
  const sizes = new ResizeObserver(draw);
  sizes.observe(card);
  return () => {
    sizes.disconnect();
    for (const looper of loopers) looper.pause();
    card.remove();
  };
}

/**
 * Gives a panel its button, if it has an average breath.
 * @param {ReturnType<typeof layOut>["panels"][number]} panel
 */
function playable(panel) {
  const { average, shareIn, title } = panel.pace;
  if (!average) return [];
  const loop = loopOf(average, shareIn);
  const button = element(
    "button",
    { class: "play", title: `The average breath at ${title}` },
    PLAY,
  );
  const looper = new Looper({
    loop: () => loop,
    show(place) {
      if (button.classList.contains("playing") !== looper.playing) {
        showPlayButton(button, looper.playing, PLAY);
      }
      panel.movePlayhead(place);
    },
  });
  button.addEventListener("click", () => (looper.playing ? looper.pause() : looper.play()));
  panel.figure.append(button);
  return [looper];
}

/**
 * The buttons that save, and the line that answers them.
 * @param {HTMLElement} host
 * @param {Data} data
 */
function saving(host, data) {
  const status = element("p", { class: "status small", role: "status" });
  /** @type {(label: string, suffix: string, type: string, make: () => Promise<BlobPart>) => Node} */
  const saver = (label, suffix, type, make) => {
    const name = `Save the ${label.toLowerCase()}`;
    const button = element("button", { class: "save", "aria-label": name }, label);
    button.addEventListener("click", async () => {
      try {
        await handOver(new File([await make()], data.stem + suffix, { type }), status);
      } catch (error) {
        status.textContent = error instanceof Error ? error.message : String(error);
      }
    });
    return button;
  };
  const loops = data.paces.flatMap((one) =>
    one.average ? [loopOf(one.average, one.shareIn)] : [],
  );
  const sound = async () => {
    if (!speaker.kit) throw new Error("The drums are still loading. Try again in a moment.");
    return soundOf(loops, speaker.kit);
  };
  const session = async () => Uint8Array.from(atob(data.session.base64), (c) => c.charCodeAt(0));
  return [
    saver("Picture", ".png", "image/png", () => pictureOf(host, data)),
    ...(loops.length ? [saver("Sound", ".wav", "audio/wav", sound)] : []),
    saver("Session", data.session.suffix, "application/octet-stream", session),
    status,
  ];
}
