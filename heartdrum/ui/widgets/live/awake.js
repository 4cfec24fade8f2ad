// Keeps the screen from locking while a heart is being recorded.

/** @type {Promise<WakeLockSentinel | null> | null} */
let lock = null;

/**
 * The browser lets go whenever the page is hidden, so ask again on its return.
 * @param {boolean} wanted
 */
export function stayAwake(wanted) {
  lock?.then((held) => held?.release());
  // Plain HTTP has no such lock, and a low battery refuses it. Recording goes on without.
  lock = (wanted && navigator.wakeLock?.request("screen").catch(() => null)) || null;
}
