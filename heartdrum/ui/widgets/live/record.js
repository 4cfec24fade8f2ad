// What has been recorded live, as it is stored in the tab and sent to the server.

import { LIVE_KEY, read, tabStorage, write } from "../storage/browser.js";

/**
 * @import { Guess } from "../experiment/guess.js"
 * @import { Course, Stage } from "./pacer.js"
 *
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
 * @property {Stage[]} stages of a sweep, or of the experiment
 * @property {(Course & { guess: Guess | null }) | null} experiment how far it has come
 * @typedef {"camera" | "strap" | "replay" | "model"} Kind
 */

const FORMAT_VERSION = 3;

/**
 * @param {Kind} source
 * @param {boolean} simulated
 * @param {number} started ms since 1970
 * @returns {LiveRecord}
 */
export function newRecord(source, simulated, started = Date.now()) {
  return {
    format_version: FORMAT_VERSION,
    id: crypto.getRandomValues(new Uint32Array(2)).join("-"),
    source,
    simulated,
    clock: new Date(started - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 19),
    started,
    ...{ intervals: [], times: [], frames: [], tapped: [], paced: [], stages: [] },
    experiment: null,
  };
}

/**
 * Version 1 has no number, no id, no frames and no breaths; version 2 has no experiment.
 * @returns {LiveRecord | null}
 */
export function storedRecord() {
  const found = read(tabStorage, LIVE_KEY);
  if (!Array.isArray(found?.intervals)) return null;
  return { ...newRecord(found.source, found.simulated), ...found, format_version: FORMAT_VERSION };
}

/**
 * Returns whether there was room.
 * @param {LiveRecord | null} record
 */
export function storeRecord(record) {
  if (record) return write(tabStorage, LIVE_KEY, record);
  tabStorage?.removeItem(LIVE_KEY);
  return true;
}
