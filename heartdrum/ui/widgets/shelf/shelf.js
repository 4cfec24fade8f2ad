// Lists the recordings that this tab holds, to open, keep or delete.

import { element, find } from "../shared/dom.js";
import { holdings } from "../shared/holdings.js";
import { widget } from "../shared/widget.js";

/** @import { Entry } from "../shared/store.js" */

const IN_BRIEF = 3;
const PLACES = {
  device: "kept on this device",
  tab: "until this tab is closed",
  memory: "no room to store it: a reload loses it",
};
const NO_ROOM = "There is no room for it. Delete another, or save a session on Recordings.";

export default widget(({ root, trigger, signal }) => {
  const [box, list] = [find(root, ".shelf", HTMLElement), find(root, "ul", HTMLElement)];
  let [brief, shown] = [false, ""];

  /**
   * @param {Entry} entry
   * @param {string} text
   */
  function opener({ parcel }, text) {
    const button = element("button", { "aria-label": `Open ${parcel.title}` }, text);
    button.addEventListener("click", () => trigger("opened", holdings.toGive(parcel.id)));
    return button;
  }

  function listener() {
    const button = element("button", { class: "sure" }, "Listen");
    button.addEventListener("click", () => trigger("listen", true));
    return button;
  }

  /** @param {Entry} entry */
  function keeper({ parcel, place }) {
    const box = element("input", { type: "checkbox", name: parcel.id });
    Object.assign(box, { checked: place === "device", disabled: !parcel.file });
    box.addEventListener("change", () => {
      const done = holdings.keep(parcel.id, box.checked);
      find(root, ".problem", HTMLElement).textContent = done ? "" : NO_ROOM;
      draw(true);
      list
        .querySelector(`[name="${CSS.escape(parcel.id)}"]`)
        ?.closest("label")
        ?.focus();
    });
    return element("label", {}, box, "Keep on this device");
  }

  /** @param {Entry} entry */
  function deleter({ parcel }) {
    const button = element("button", {}, "Delete");
    button.addEventListener("click", () => {
      if (button.classList.toggle("sure")) button.textContent = "Delete for good?";
      else {
        holdings.delete(parcel.id);
        trigger("deleted", parcel.id);
      }
    });
    button.addEventListener("blur", () => {
      button.classList.remove("sure");
      button.textContent = "Delete";
    });
    return button;
  }

  /** @param {Entry} entry */
  function row(entry) {
    const { parcel, place } = entry;
    if (brief) return element("li", {}, opener(entry, parcel.title));
    const isOpen = parcel.id === holdings.open?.id;
    const open = isOpen ? listener() : opener(entry, "Open");
    const where = parcel.file ? PLACES[place] : "too large to hold";
    const about = element("small", {}, `${isOpen ? "Open now. " : ""}${parcel.about}; ${where}`);
    const name = element("p", {}, element("b", {}, parcel.title), about);
    return element("li", {}, name, open, keeper(entry), deleter(entry));
  }

  function draw(anyway = false) {
    const others = holdings.list().filter(({ parcel }) => parcel.id !== holdings.open?.id);
    const entries = brief ? others.slice(0, IN_BRIEF) : holdings.list();
    const rows = entries.map(({ parcel, place }) => [parcel.id, parcel.about, place]);
    // Drawing the same again would take the focus from a keyboard user.
    const now = JSON.stringify([holdings.open, rows]);
    if (now === shown && !anyway) return;
    shown = now;
    box.hidden = !entries.length;
    box.classList.toggle("brief", brief);
    list.replaceChildren(...entries.map(row));
  }

  holdings.addEventListener("change", () => draw(), { signal });
  return (/** @type {{ brief: boolean }} */ data) => {
    brief = data.brief;
    draw();
  };
});
