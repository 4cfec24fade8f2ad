// Which necklaces are in view, which of them play, and how that sounds.

import { SOUND } from "../shared/sounds.js";

/**
 * @typedef {{ places: number[], strokes: boolean[] }} Necklace
 * @typedef {(number | null)[]} Seats for each instrument, the place in view of its necklace
 */

export const IN_VIEW = 12;
export const INSTRUMENTS = [
  { name: "low drum", sound: SOUND.pulse },
  { name: "low bell", sound: SOUND.stroke },
  { name: "high drum", sound: SOUND.soft },
  { name: "high bell", sound: SOUND.accent },
  { name: "shaker", sound: SOUND.breath },
];
const GAIN = { stroke: 0.6, other: 0.16 };

/**
 * The last page is filled up from the start, so that it never singles out a few.
 * @template Item
 * @param {Item[]} all
 * @param {number} page
 */
export function inView(all, page) {
  const first = (page * IN_VIEW) % all.length;
  return [...all.slice(first), ...all.slice(0, first)].slice(0, IN_VIEW);
}

/**
 * A necklace that plays stops. Another takes a free instrument, or else the last.
 * @param {Seats} seats
 * @param {number} place
 * @returns {Seats}
 */
export function toggled(seats, place) {
  if (seats.includes(place)) return seats.map((one) => (one === place ? null : one));
  const seat = seats.includes(null) ? seats.indexOf(null) : seats.length - 1;
  return seats.map((one, i) => (i === seat ? place : one));
}

/**
 * Every beat sounds, and loudly where the pulse speeds up.
 * @param {Necklace[]} shown
 * @param {Seats} seats
 * @returns {import("../shared/looper.js").Hit[]}
 */
export function hitsOf(shown, seats) {
  return INSTRUMENTS.flatMap(({ sound }, seat) => {
    const { places = [], strokes = [] } = shown[seats[seat] ?? -1] ?? {};
    return places.map((place, i) => ({
      place,
      sound,
      gain: strokes[i] ? GAIN.stroke : GAIN.other,
    }));
  });
}
