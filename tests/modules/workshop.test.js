import assert from "node:assert/strict";
import { test } from "node:test";
import {
  complement,
  rotated,
  smallestForm,
  toggled,
} from "../../heartdrum/ui/widgets/workshop/words.js";

/** @param {number} length */
const words = (length) =>
  Array.from({ length: 2 ** length }, (_, bits) => bits.toString(2).padStart(length, "0"));

test("each edit does what its button says", () => {
  assert.deepEqual(
    [rotated("1101"), complement("1101"), toggled("1101", 1)],
    ["1110", "0010", "1001"],
  );
});

test("there are as many forms as Burnside's lemma counts", () => {
  // For n beads: the sum over the divisors d of n of phi(2d) 2^(n/d), divided by 2n.
  const forms = [3, 4, 5, 6, 7, 8].map((length) => new Set(words(length).map(smallestForm)).size);
  assert.deepEqual(forms, [2, 4, 4, 8, 10, 20]);
});

test("turning or complementing a word keeps its form", () => {
  for (const word of words(7)) {
    assert.equal(smallestForm(complement(rotated(word))), smallestForm(word));
  }
});
