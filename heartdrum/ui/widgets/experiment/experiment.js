// My heart's experiment: a guess, then the steps, from the camera or a strap.

import { Panel } from "../live/panel.js";
import { live } from "../live/session.js";
import { howToStart, startOwn } from "../live/sources.js";
import { find, reducedMotion } from "../shared/dom.js";
import { widget } from "../shared/widget.js";
import { guessing } from "./guess.js";
import { Guide, stepList } from "./guide.js";
import { finishHanded } from "./handed.js";

/**
 * @typedef {object} Data
 * @property {import("../live/sources.js").OwnKind} source
 * @property {import("../live/pacer.js").Step[]} steps
 * @property {import("../live/panel.js").Refusal} refusal
 */

const PATIENCE_S = 15; // for a pulse, before one may begin without
const LAST_BEAT_MS = 1500; // by when a source has reported the beats of the last step
const OTHER = "Finish or cancel the other live recording first.";

export default widget((host) => {
  const { root, signal } = host;
  const part = (/** @type {string} */ selector) => find(root, selector, HTMLElement);
  /** @type {Data} */
  let data;
  /** @type {Guide} */
  let guide;
  /** @type {import("./guess.js").Guess | null} */
  let guess = null;
  let [startedAt, shownStep, finishing] = [0, -1, 0];
  const course = () => live.record?.experiment ?? null;
  const isOver = () => Boolean(course() && !course()?.steps[course()?.index ?? 0]);

  /** An experiment goes on with the source that it began with. */
  const kind = () => (course() ? /** @type {Data["source"]} */ (live.record?.source) : data.source);

  async function start() {
    live.breathing = "none";
    const starting = startOwn(kind());
    if (live.record) live.record.experiment ??= { steps: data.steps, index: 0, done: 0, guess };
    startedAt = live.now();
    await starting;
  }

  /** The steps wait for a pulse, at the start and after every break. */
  function begin() {
    const waiting = course();
    if (!waiting || !live.source || live.pacer.course || isOver() || document.hidden) return;
    live.pacer.follow(waiting);
    live.breathing = "paced";
    panel.draw();
    part(".experiment").scrollIntoView({
      block: "nearest",
      behavior: reducedMotion() ? "instant" : "smooth",
    });
  }

  /** Nobody follows a pacer that they cannot see or hear. */
  function hold() {
    if (!course()) return;
    live.pacer.restart();
    live.breathing = "none";
  }

  function finish() {
    hold();
    finishing = Number(setTimeout(() => panel.keep(), LAST_BEAT_MS));
  }

  function animate() {
    const [{ record, pacer }, followed] = [live, course()];
    if (!record || !followed || live.breathing !== "paced") return null;
    if (followed.index !== shownStep) panel.voice.chime();
    shownStep = followed.index;
    if (isOver()) queueMicrotask(finish);
    const phase = pacer.course && !pacer.resting ? live.pacerPhase() : null;
    return guide.draw(followed, phase, record, live.now());
  }

  function draw() {
    const { record, source } = live;
    const isOther = Boolean(record && !course());
    const following = Boolean(source && !isOther && (live.pacer.course || isOver()));
    const searching = Boolean(source && !isOther && !following);
    panel.write(".how", isOther ? OTHER : howToStart(data.source));
    panel.write(".stop", source && !isOther ? "End now" : "Keep what there is");
    part(".experiment").classList.toggle("following", following);
    const shown = {
      ".before": !record,
      ".how": isOther || !(record || live.message),
      ".message": !following || source?.finger?.advice !== "good",
      ".searching": searching && kind() === "camera",
      ".during": following,
      ".begin": searching && live.now() - startedAt > PATIENCE_S,
      ".skip": following && !isOver(),
      ".sound": following,
      ".tone": following,
      ".discard": record && !following,
    };
    for (const [selector, isShown] of Object.entries(shown)) part(selector).hidden = !isShown;
    if (isOther || isOver()) panel.button(".start").hidden = true;
  }

  const panel = new Panel(host, { start, draw, heard() {} }, { animate });
  const refuseHanded = finishHanded(host);
  live.addEventListener("beat", begin, { signal });
  part(".begin").addEventListener("click", begin, { signal });
  part(".skip").addEventListener("click", () => live.pacer.skip(), { signal });
  document.addEventListener("visibilitychange", () => document.hidden && hold(), { signal });
  signal.addEventListener("abort", () => {
    clearTimeout(finishing);
    hold();
  });

  return (/** @type {Data} */ latest) => {
    if (!data) {
      const guessed = (/** @type {typeof guess} */ made) => {
        guess = made;
      };
      part(".before").replaceChildren(stepList(latest.steps), guessing(latest.steps, guessed));
      guide = new Guide(part(".during"), course()?.steps ?? latest.steps);
    }
    const changed = data && data.source !== latest.source;
    data = latest;
    if (changed && !live.record) live.say("");
    panel.answered(data.refusal);
    refuseHanded(data.refusal);
    panel.draw();
  };
});
