// Lets a widget ask the next page's player to start by itself.

const PATIENCE_MS = 60_000;
let until = 0;

/** @param {boolean} wanted */
export function cuePlayer(wanted) {
  until = wanted ? Date.now() + PATIENCE_MS : 0;
}

export function takeCue() {
  const cued = Date.now() < until;
  until = 0;
  return cued;
}
