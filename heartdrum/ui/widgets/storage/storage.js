// The tab's end of `__init__.py`: stores what the server sends, and gives it back when asked.

import { isDrawing } from "../shared/telling.js";
import { widget } from "../shared/widget.js";
import { recordings } from "./recordings.js";

/**
 * @typedef {object} Data
 * @property {boolean} restoring the server asks for the recording that was open
 * @property {{ revision: string, selection_s: number[] | null, status: string } | null} open
 * @property {[string, import("./recordings.js").Change][]} changes each after its id, oldest first
 */

const LOOK_MS = 100;
const RETRY_MS = 3000;
/** The ids of the changes that have been stored. The server sends them until it has heard so. */
const received = new Set();

export default widget(({ send, trigger, signal }) => {
  /** @type {Data} */
  let data;
  let sentAt = 0;

  // What is sent while the connection is down never arrives, so it goes until it has worked.
  function answer() {
    if (Date.now() - sentAt < RETRY_MS) return;
    const { restoring, open, changes } = data;
    if (restoring) {
      sentAt = Date.now();
      return trigger("restored", { recording: recordings.takeOpen() });
    }
    const status = open ? recordings.status(open.revision) : undefined;
    if ((status === open?.status && !changes.length) || isDrawing()) return;
    sentAt = Date.now();
    const ids = changes.map(([id]) => id);
    send("receipt", { changes: ids, revision: open?.revision, status, at: sentAt });
  }
  const looking = setInterval(answer, LOOK_MS);
  signal.addEventListener("abort", () => clearInterval(looking));

  return (/** @type {Data} */ latest) => {
    [data, sentAt] = [latest, 0];
    if (data.restoring) return answer();
    for (const [id, change] of data.changes) {
      if (!received.has(id)) recordings.store(change);
      received.add(id);
    }
    recordings.setOpen(data.open);
  };
});
