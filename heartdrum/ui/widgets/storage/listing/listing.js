// Lists the visitor's own recordings, to open, keep or delete.

import { element, find } from "../../shared/dom.js";
import { widget } from "../../shared/widget.js";
import { recordings } from "../recordings.js";

/** @import { Entry } from "../recordings.js" */

const IN_BRIEF = 3;
const PLACES = {
  device: "kept on this device",
  tab: "until this tab is closed",
  memory: "no room to store it: a reload loses it",
};
const NO_ROOM = "There is no room for it. Delete another, or save a session on Recordings.";

const isOpen = (/** @type {Entry} */ { recording }) =>
  recording.revision === recordings.open?.revision;

/** Where two have one title, the time of the last change tells them apart. */
function whenChanged(/** @type {Entry} */ { recording }) {
  const { title, changed = recording.added } = recording;
  const alike = recordings.list().filter((other) => other.recording.title === title);
  return alike.length > 1 && changed ? `; changed ${new Date(changed).toLocaleString()}` : "";
}

export default widget(({ root, trigger, signal }) => {
  const [box, list] = [find(root, ".recordings", HTMLElement), find(root, "ul", HTMLElement)];
  let [brief, shown] = [false, ""];

  /**
   * @param {Entry} entry
   * @param {string} text
   */
  function openButton({ recording }, text) {
    const button = element("button", { "aria-label": `Open ${recording.title}` }, text);
    button.addEventListener("click", () => trigger("opened", recordings.take(recording.revision)));
    return button;
  }

  function listenButton() {
    const button = element("button", { class: "sure" }, "Listen");
    button.addEventListener("click", () => trigger("listen", true));
    return button;
  }

  /** @param {Entry} entry */
  function keepBox({ recording, place }) {
    const box = element("input", { type: "checkbox", name: recording.revision });
    Object.assign(box, { checked: place === "device", disabled: !recording.file });
    box.addEventListener("change", () => {
      const done = recordings.keep(recording.revision, box.checked);
      find(root, ".problem", HTMLElement).textContent = done ? "" : NO_ROOM;
      draw(true);
      list
        .querySelector(`[name="${CSS.escape(recording.revision)}"]`)
        ?.closest("label")
        ?.focus();
    });
    return element("label", {}, box, "Keep on this device");
  }

  /** @param {Entry} entry */
  function deleteButton({ recording }) {
    const button = element("button", {}, "Delete");
    button.addEventListener("click", () => {
      if (button.classList.toggle("sure")) button.textContent = "Delete for good?";
      else recordings.delete(recording.revision);
    });
    button.addEventListener("blur", () => {
      button.classList.remove("sure");
      button.textContent = "Delete";
    });
    return button;
  }

  /** @param {Entry} entry */
  function row(entry) {
    const { recording, place } = entry;
    if (brief) return element("li", {}, openButton(entry, recording.title));
    const open = isOpen(entry) ? listenButton() : openButton(entry, "Open");
    const where = recording.file ? PLACES[place] : "too large to hold";
    const facts = `${recording.about}${whenChanged(entry)}; ${where}`;
    const about = element("small", {}, isOpen(entry) ? `Open now. ${facts}` : facts);
    const name = element("p", {}, element("b", {}, recording.title), about);
    return element("li", {}, name, open, keepBox(entry), deleteButton(entry));
  }

  function draw(anyway = false) {
    const all = recordings.list();
    const entries = brief ? all.filter((entry) => !isOpen(entry)).slice(0, IN_BRIEF) : all;
    const rows = entries.map(({ recording, place }) => [recording.revision, place]);
    // Drawing the same again would take the focus from a keyboard user.
    const now = JSON.stringify([recordings.open?.revision, rows]);
    if (now === shown && !anyway) return;
    shown = now;
    box.hidden = !entries.length;
    box.classList.toggle("brief", brief);
    list.replaceChildren(...entries.map(row));
  }

  recordings.addEventListener("change", () => draw(), { signal });
  return (/** @type {{ brief: boolean }} */ data) => {
    brief = data.brief;
    draw();
  };
});
