// Asks for the page anew once the class has moved past the revision that it shows.

import { keepTelling } from "../shared/telling.js";
import { widget } from "../shared/widget.js";
import { teacher } from "../teaching/teacher.js";

export default widget(({ send, signal }) => {
  let shown = Infinity;
  const heard = keepTelling(
    () => Number(teacher.room.revision) > shown,
    () => send("outdated", Date.now()),
    signal,
  );
  return (/** @type {{ revision: number }} */ data) => {
    shown = data.revision;
    heard();
  };
});
