// The student's page begins here: with the field for a code, or in the class that its address names.

import { find } from "../shared/dom.js";
import { Line } from "../shared/line.js";
import { tabStorage } from "../storage/browser.js";
import { part, say, turnTo } from "./page.js";
import { showClass } from "./screens.js";
import { Seat } from "./seat.js";

const CODE_LENGTH = 6;

/** People type the space that the projector shows, and small letters. */
const codeIn = (/** @type {string} */ text) =>
  text.replace(/%20|[^a-z0-9]/gi, "").toLocaleUpperCase("en");

const field = find(document, "#code", HTMLInputElement);
part("form").addEventListener("submit", (event) => {
  event.preventDefault();
  const typed = codeIn(field.value);
  if (typed.length === CODE_LENGTH) location.assign(`join/${typed}`);
  else say("#wrong", `A code has ${CODE_LENGTH} letters or digits, and this has ${typed.length}.`);
});

const code = codeIn(location.pathname.slice(new URL("join", document.baseURI).pathname.length));
field.value = code;
if (code.length === CODE_LENGTH) {
  const seat = new Seat(code, tabStorage, (hello) => new Line("class/phone", hello));
  // Tests and benchmarks give it beats here.
  Object.assign(window, { heartdrumSeat: seat });
  showClass(seat);
} else {
  turnTo("code");
  if (code) find(document, "form", HTMLFormElement).requestSubmit();
}
