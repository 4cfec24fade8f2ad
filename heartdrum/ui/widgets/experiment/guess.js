// The guess that is asked for before the experiment.

import { element } from "../shared/dom.js";

/** @typedef {"faster" | "slower" | "same"} Guess as in Python */

/**
 * A question with three answers.
 * @param {import("../live/pacer.js").Step[]} steps
 * @param {(guess: Guess) => void} guessed
 * @param {Guess | null} earlier
 */
export function guessing(steps, guessed, earlier = null) {
  const [faster, slower] = steps.flatMap(({ rate }) => rate ?? []);
  /** @type {[Guess, string][]} */
  const answers = [
    ["faster", `At ${faster}`],
    ["slower", `At ${slower}`],
    ["same", "The same"],
  ];
  const buttons = answers.map(([guess, title]) => {
    const button = element("button", { "aria-pressed": String(guess === earlier) }, title);
    button.addEventListener("click", () => {
      for (const other of buttons) other.ariaPressed = String(other === button);
      guessed(guess);
    });
    return button;
  });
  const question = `Will your pulse rise and fall more at ${faster} breaths a minute, or at ${slower}?`;
  return element(
    "div",
    { class: "guess", role: "group", "aria-label": question },
    element("p", {}, element("b", {}, "Guess first. "), question),
    element("div", { class: "switch" }, ...buttons),
  );
}
