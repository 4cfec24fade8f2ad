// Streamlit adds an entry to the history for each page, and another whenever the address's
// parameters change. Back would then stay on the page, so new parameters replace the entry instead.

import { widget } from "../shared/widget.js";

const push = history.pushState.bind(history);
let path = location.pathname;

history.pushState = (state, unused, url) => {
  const isSamePage = new URL(url ?? "", location.href).pathname === location.pathname;
  if (isSamePage) history.replaceState(state, unused, url);
  else push(state, unused, url);
  path = location.pathname;
};

// A visit's first parameters may be written before this module has come. The entry that they leave
// behind is the only one without a state, and Back passes over it.
history.replaceState(history.state ?? {}, "");
addEventListener("popstate", ({ state }) => {
  if (state === null && location.pathname === path && !location.hash) history.back();
  path = location.pathname;
});

export default widget(() => () => {});
