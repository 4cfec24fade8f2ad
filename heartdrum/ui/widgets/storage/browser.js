// The browser's two storages, read and written as JSON. This module imports nothing.

/** Holds live beats until the recording that is made of them is stored. */
export const LIVE_KEY = "heartdrum-live-1";
/** Likewise, the finished beats that a class's page hands to the app. */
export const HANDED_KEY = "heartdrum-handed-1";

/** A browser that is set to keep no data throws at the mere name. */
function storageNamed(/** @type {"sessionStorage" | "localStorage"} */ name) {
  try {
    return window[name];
  } catch {
    return null;
  }
}

export const tabStorage = storageNamed("sessionStorage");
export const deviceStorage = storageNamed("localStorage");

/**
 * Null if there is nothing, or nothing readable.
 * @param {Storage | null} storage
 * @param {string} key
 */
export function read(storage, key) {
  try {
    return JSON.parse(storage?.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Returns whether there was room. If not, the key keeps its value.
 * @param {Storage | null} storage
 * @param {string} key
 * @param {unknown} value
 */
export function write(storage, key, value) {
  try {
    storage?.setItem(key, JSON.stringify(value));
    return storage !== null;
  } catch {
    return false;
  }
}
