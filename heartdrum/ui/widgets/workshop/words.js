// A necklace as a word: a "1" for each stroke and a "0" for each rest.

export const FEWEST_BEADS = 3;
export const MOST_BEADS = 12;

/** @param {string} word */
export const toBeads = (word) => [...word].map((bit) => bit === "1");

/** @param {string} word */
export const complement = (word) => word.replace(/./g, (bit) => (bit === "1" ? "0" : "1"));

/**
 * Turned clockwise.
 * @param {string} word
 */
export const rotated = (word, steps = 1) => word.slice(-steps) + word.slice(0, -steps);

/**
 * @param {string} word
 * @param {number} place
 */
export const toggled = (word, place) =>
  word.slice(0, place) + complement(word.charAt(place)) + word.slice(place + 1);

/**
 * The smallest word under rotation and complement, by which the server lists a class.
 * @param {string} word
 */
export function smallestForm(word) {
  const turns = [...word].map((_, steps) => rotated(word, steps));
  return [...turns, ...turns.map(complement)].sort()[0];
}
