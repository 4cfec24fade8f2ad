// What the teacher's buttons do.

import { find } from "../shared/dom.js";
import { randomHex, teacher } from "../teaching/teacher.js";
import { lengthOf } from "./moment.js";

const COUNTDOWN_S = 5;
const AGAIN =
  "Run it again? This run's beats and results are dropped. Download them first to keep them.";
const END =
  "End the class? The server forgets every beat, vote and result, and the code stops working. " +
  "Files that you downloaded stay, and so does each student's own recording on their phone.";

/** @param {number} start */
function runFrom(start) {
  teacher.steer({ showing: "experiment", poll: null, run: { id: randomHex(4), start, end: null } });
}

const toLobby = () => teacher.steer({ showing: "lobby", poll: null, run: null });

function stop() {
  const [{ run }, end] = [teacher.plan, teacher.now()];
  if (run && end > run.start) teacher.steer({ run: { ...run, end } });
  else toLobby();
}

/**
 * @param {ShadowRoot} root
 * @param {AbortSignal} signal
 */
export function wireButtons(root, signal) {
  const dialog = find(root, "dialog", HTMLDialogElement);
  const yes = find(dialog, ".yes", HTMLButtonElement);
  /** @type {(question: string, answer: string, act: () => void) => void} */
  const ask = (question, answer, act) => {
    find(dialog, "p", HTMLElement).textContent = question;
    Object.assign(yes, { textContent: answer, onclick: act });
    dialog.showModal();
  };
  const actions = {
    begin: () => teacher.begin(false),
    rehearse: () => teacher.begin(true),
    start: () => runFrom(teacher.now() + COUNTDOWN_S),
    skip: () => runFrom(teacher.now() - lengthOf(teacher.steps)),
    stop,
    again: () => ask(AGAIN, "Drop this run", toLobby),
    end: () => ask(END, "End and forget", () => teacher.end()),
  };
  for (const [name, act] of Object.entries(actions)) {
    find(root, `button.${name}`, HTMLButtonElement).addEventListener("click", act, { signal });
  }
}
