// The tab's end of `__init__.py`: holds what the server hands over, and gives it back when asked.

import { holdings } from "../shared/holdings.js";
import { widget } from "../shared/widget.js";

/**
 * @typedef {object} Data
 * @property {string} visit changes when the server has forgotten this visitor
 * @property {boolean} wanted the server asks for the recording that was open
 * @property {{ id: string, selection_s: number[] | null } | null} current
 * @property {import("../shared/store.js").Parcel[]} parcels
 */

const LOOK_MS = 100;
const RETRY_MS = 3000;
// A message takes the values of all controls with it. While a page is being drawn those are
// outdated, and the server would act on them again.
const isDrawing = () =>
  document.querySelector("[data-test-script-state]:not([data-test-script-state=notRunning])");

export default widget(({ send, trigger, signal }) => {
  /** @type {Data} */
  let data;
  let [due, sentAt] = [false, 0];

  function answer() {
    // What is sent while the connection is down never arrives, so it goes until it has worked.
    const unanswered = (data.wanted || data.parcels.length) && Date.now() - sentAt > RETRY_MS;
    if (!(due || unanswered) || (isDrawing() && !data.wanted)) return;
    [due, sentAt] = [false, Date.now()];
    if (data.wanted) trigger("given", { parcel: holdings.toGive() });
    else send("receipt", { visit: data.visit, held: holdings.receipt(), at: sentAt });
  }
  const looking = setInterval(answer, LOOK_MS);
  signal.addEventListener("abort", () => clearInterval(looking));
  const roomMade = () => {
    due = true;
  };
  holdings.addEventListener("room", roomMade, { signal });

  return (/** @type {Data} */ latest) => {
    data = latest;
    due ||= data.wanted || data.parcels.length > 0;
    if (data.wanted) return answer();
    for (const parcel of data.parcels) holdings.hold(parcel);
    holdings.setOpen(data.current);
  };
});
