// Telling Streamlit something until it has heard. What is sent while it is away never arrives.

const LOOK_MS = 100;
const RETRY_MS = 1500;

// A message takes the values of all controls with it. While a page is being drawn those are
// outdated, and the server would act on them again.
export const isDrawing = () =>
  document.querySelector("[data-test-script-state]:not([data-test-script-state=notRunning])");

/**
 * Returns what to call when an answer has come, so that the next thing is told without a wait.
 * @param {() => boolean} isBehind whether the page has yet to hear something
 * @param {() => void} tell
 * @param {AbortSignal} signal
 */
export function keepTelling(isBehind, tell, signal) {
  let toldAt = 0;
  const looking = setInterval(() => {
    if (Date.now() - toldAt < RETRY_MS || !isBehind() || isDrawing()) return;
    toldAt = Date.now();
    tell();
  }, LOOK_MS);
  signal.addEventListener("abort", () => clearInterval(looking));
  return () => {
    toldAt = 0;
  };
}
