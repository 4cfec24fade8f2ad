// This tab's own recordings, in the browser's two storages.

import { Store } from "./store.js";

/** A browser that is set to keep no data throws at the mere name. */
function storage(/** @type {"sessionStorage" | "localStorage"} */ name) {
  try {
    return window[name];
  } catch {
    return null;
  }
}

export const tabStorage = storage("sessionStorage");
export const holdings = new Store(tabStorage, storage("localStorage"));
addEventListener("storage", () => holdings.readDevice());
