// The buttons, keys and clicks that move the playhead.

import { element, find, showPlayButton } from "../shared/dom.js";
import { indexAt } from "../shared/places.js";
import { Playback } from "../shared/playback.js";
import { widget } from "../shared/widget.js";
import { nextEpoch } from "./layout.js";
import { beatAfterKey } from "./overview.js";
import { Screen } from "./screen.js";

/** @import { Data } from "./screen.js" */

const BEATS_AN_ARROW = 4;

export default widget((host) => {
  const { root, signal } = host;
  const part = (/** @type {string} */ selector) => find(root, selector, HTMLElement);
  const play = find(root, ".play", HTMLButtonElement);
  const next = find(root, ".next", HTMLButtonElement);
  const screen = new Screen(root);
  /** @type {Data} */
  let data;
  /** @type {Playback<import("./layout.js").Passage>} */
  let playback;
  let speed = 1;
  /** @type {number | null} where a jump that the server has not answered yet will land */
  let landing = null;

  const beatNow = () => landing ?? playback.place().beat;
  const moved = (/** @type {number} */ time) => screen.show(data, playback.passage, time);

  function changed() {
    if (!playback.jumping) landing = null;
    showPlayButton(play, playback.playing);
    screen.invalidate();
  }

  /** @param {number} beat */
  function jump(beat) {
    const { first, last, time } = playback.passage;
    const [index, reach] = [beat - first, screen.size];
    const isHeld = index >= (first ? reach / 2 : 0) && index + (last ? 0 : reach) < time.length;
    if (isHeld && !playback.jumping) return playback.seek(index);
    landing = beat;
    playback.goTo({ beat });
  }

  function playNextEpoch() {
    const beat = nextEpoch(playback.passage, beatNow());
    if (beat === null) return;
    screen.page = null;
    jump(beat);
    if (!playback.playing) playback.toggle();
  }

  /**
   * @param {KeyboardEvent} event
   * @param {number} step
   */
  function keyed(event, step) {
    const beat = beatAfterKey(event.key, beatNow(), step, data.overview.beats);
    if (beat === null || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    jump(beat);
  }

  /** @param {number} choice */
  function speedButton(choice) {
    const button = element("button", { type: "button" }, `${choice}×`);
    button.addEventListener("click", () => {
      speed = choice;
      playback.ask({ beat: beatNow() });
    });
    return button;
  }

  function label() {
    const { parts, speeds, estimated } = data;
    const buttons = part(".speeds");
    if (buttons.children.length !== speeds.length) {
      buttons.replaceChildren(...speeds.map(speedButton));
    }
    for (const [i, button] of [...buttons.children].entries()) {
      button.setAttribute("aria-pressed", String(speeds[i] === data.speed));
    }
    buttons.hidden = !parts.speed || speeds.length < 2;
    const hasEpochs = parts.epochs && data.feed.versions.original.laterEpoch !== null;
    next.hidden = !parts.epochs;
    next.disabled = !hasEpochs;
    part(".key").hidden = !hasEpochs || !parts.unrolled;
    part(".wheel").hidden = !parts.wheel;
    part(".own").hidden = !parts.unrolled;
    part(".chance").hidden = !parts.surrogate;
    part(".strips").hidden = !parts.unrolled && !parts.surrogate;
    part(".guessed").hidden = !estimated;
    part(".title").textContent =
      data.title || `The synchrogram${parts.wheel ? " is the wheel unrolled" : ""}`;
    part(".reading").textContent = estimated
      ? "A guessed breath proves nothing."
      : "Locked beats make level lines.";
    part(".by-chance").textContent = data.byChance;
  }

  play.addEventListener("click", () => playback.toggle(), { signal });
  next.addEventListener("click", playNextEpoch, { signal });
  for (const picture of [screen.own, screen.chance]) {
    const seek = (/** @type {MouseEvent} */ event) =>
      playback.seek(indexAt(playback.passage, picture.timeUnder(event)));
    picture.svg.addEventListener("click", seek, { signal });
  }
  screen.own.svg.addEventListener("keydown", (event) => keyed(event, BEATS_AN_ARROW), { signal });
  const { strip } = screen.overview;
  strip.addEventListener("keydown", (event) => keyed(event, screen.size), { signal });
  const goThere = (/** @type {MouseEvent} */ event) =>
    playback.goTo({ share: screen.overview.shareUnder(event) });
  strip.addEventListener("click", goThere, { signal });
  const resizing = new ResizeObserver(() => {
    screen.invalidate();
    moved(playback.transport.position());
  });
  signal.addEventListener("abort", () => resizing.disconnect());

  return (/** @type {Data} */ latest) => {
    if (data?.feed.piece !== latest.feed.piece) screen.page = null;
    data = latest;
    label();
    if (playback) return playback.update(data.feed);
    speed = data.speed;
    playback = new Playback(host, data.feed, { changed, moved, wishes: () => ({ speed }) });
    playback.start();
    resizing.observe(screen.own.svg);
  };
});
