// The way in, and how many have found it.

import { element, find, write } from "../shared/dom.js";
import { FEWEST_HEARTS } from "../teaching/hearts.js";

/**
 * @import { Room } from "../teaching/teacher.js"
 * @typedef {object} Invitation
 * @property {string} code
 * @property {string} link
 * @property {string | null} qr a data address; null where no phone could follow the link
 * @property {string} note
 */

/** With no phone for so long, the lobby says what to check. */
const PATIENCE_S = 30;
const MOST_LARGE_DOTS = 48;

/**
 * @param {ShadowRoot} root
 * @param {Invitation | null} invitation
 */
export function showInvitation(root, invitation) {
  const [qr, link] = [find(root, ".qr", HTMLImageElement), find(root, ".link", HTMLAnchorElement)];
  qr.hidden = !invitation?.qr;
  if (invitation?.qr) qr.src = invitation.qr;
  link.href = invitation?.link ?? "";
  write(link, invitation?.link.replace(`/${invitation.code}`, "") ?? "");
  write(find(root, ".how", HTMLElement), qr.hidden ? "Go to" : "Scan the square, or go to");
  write(find(root, ".note", HTMLElement), invitation?.note ?? "");
}

/**
 * @param {ShadowRoot} root
 * @param {Room} room
 * @param {number} emptyFor seconds without any phone
 */
export function showArrivals(root, { phones, pulses }, emptyFor) {
  const part = (/** @type {string} */ selector) => find(root, selector, HTMLElement);
  write(part(".phones b"), String(phones));
  write(part(".phones span"), phones === 1 ? "phone is here" : "phones are here");
  write(part(".with-pulse b"), String(pulses));
  write(part(".with-pulse span"), pulses === 1 ? "has a pulse" : "have a pulse");
  part(".checks").hidden = emptyFor < PATIENCE_S;
  part(".arrivals").hidden = emptyFor >= PATIENCE_S;
  part(".too-few").hidden = pulses >= FEWEST_HEARTS;

  // A tally, filled from the left: no dot is anyone's.
  const dots = part(".dots");
  while (dots.children.length < phones) dots.append(element("i", {}));
  while (dots.children.length > phones) dots.lastChild?.remove();
  dots.classList.toggle("many", phones > MOST_LARGE_DOTS);
  for (const [i, dot] of Array.from(dots.children).entries())
    dot.classList.toggle("on", i < pulses);
}
