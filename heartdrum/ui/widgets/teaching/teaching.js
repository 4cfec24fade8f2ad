// Brings the tab's class back after a reload, and gives its key to the pages. It shows nothing.

import { keepTelling } from "../shared/telling.js";
import { widget } from "../shared/widget.js";
import { teacher } from "./teacher.js";
import "../votes/holding.js";

/** @typedef {{ code: string | null }} Data the class that the pages know of */

export default widget(({ send, signal }) => {
  teacher.revive();
  /** @type {Data | undefined} */
  let known;
  const settled = () => !teacher.reviving && (teacher.connected || !teacher.open);
  const heard = keepTelling(
    () => known !== undefined && settled() && known.code !== teacher.code,
    () => send("held", { key: teacher.key, at: Date.now() }),
    signal,
  );
  return (/** @type {Data} */ data) => {
    known = data;
    heard();
  };
});
