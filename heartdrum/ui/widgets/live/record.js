// What has been recorded live, as it is stored in the tab and sent to the server.

import { tabStorage } from "../shared/holdings.js";
import { LIVE, parsed, stored } from "../shared/store.js";

/**
 * Times are seconds since `started`.
 * @typedef {object} LiveRecord
 * @property {number} format_version
 * @property {string} id
 * @property {Kind} source
 * @property {boolean} simulated
 * @property {string} clock the local time at the start
 * @property {number} started ms since 1970
 * @property {number[]} intervals in ms
 * @property {number[]} times at which the intervals end
 * @property {number[][]} frames a camera's: time in ms, red, green, blue
 * @property {number[][]} tapped start and end of each breath in
 * @property {number[][]} paced likewise
 * @property {{ rate: number, from: number, until: number }[]} stages of a sweep
 * @typedef {"camera" | "strap" | "replay" | "model"} Kind
 */

/**
 * @param {Kind} source
 * @param {boolean} simulated
 * @returns {LiveRecord}
 */
export function newRecord(source, simulated) {
  const started = Date.now();
  return {
    format_version: 2,
    id: crypto.getRandomValues(new Uint32Array(2)).join("-"),
    source,
    simulated,
    clock: new Date(started - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 19),
    started,
    ...{ intervals: [], times: [], frames: [], tapped: [], paced: [], stages: [] },
  };
}

/**
 * Version 1 has no number, no id, no frames and no breaths.
 * @returns {LiveRecord | null}
 */
export function storedRecord() {
  const found = parsed(tabStorage, LIVE);
  if (!Array.isArray(found?.intervals)) return null;
  return { ...newRecord(found.source, found.simulated), ...found };
}

/**
 * Returns whether there was room.
 * @param {LiveRecord | null} record
 */
export function storeRecord(record) {
  if (record) return stored(tabStorage, LIVE, record);
  tabStorage?.removeItem(LIVE);
  return true;
}
